package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.vm.cpu.Probe;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes on to two observers what a {@link Director} has to tell. */
record Both(Observer first, Observer second) implements Observer {
    @Override
    public void prints(int value) {
        first.prints(value);
        second.prints(value);
    }

    @Override
    public void accesses(Strand strand, long step, long pc, Probe.Access access, long address, int size) {
        first.accesses(strand, step, pc, access, address, size);
        second.accesses(strand, step, pc, access, address, size);
    }

    @Override
    public void samples(long pc, long address) {
        first.samples(pc, address);
        second.samples(pc, address);
    }

    @Override
    public void calls(Strand strand, long step, long pc, Syscall call) {
        first.calls(strand, step, pc, call);
        second.calls(strand, step, pc, call);
    }

    @Override
    public void enters(Strand strand, long step, Call call) {
        first.enters(strand, step, call);
        second.enters(strand, step, call);
    }

    @Override
    public void waits(Strand strand, Call call, @Nullable Strand holder) {
        first.waits(strand, call, holder);
        second.waits(strand, call, holder);
    }

    @Override
    public void varies(Strand strand, Variation variation, Strand other) {
        first.varies(strand, variation, other);
        second.varies(strand, variation, other);
    }

    @Override
    public void holdsStore(Strand strand, long pc, long address, int size) {
        first.holdsStore(strand, pc, address, size);
        second.holdsStore(strand, pc, address, size);
    }

    @Override
    public void showsStore(Strand strand, long pc, long address, int size, long value) {
        first.showsStore(strand, pc, address, size, value);
        second.showsStore(strand, pc, address, size, value);
    }

    @Override
    public void livelocked(List<Spin> spins) {
        first.livelocked(spins);
        second.livelocked(spins);
    }

    @Override
    public void switches(Strand from, Pause why, Strand to) {
        first.switches(from, why, to);
        second.switches(from, why, to);
    }
}
