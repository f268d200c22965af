package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.race.Race;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Probe;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hears the steps of a run that other threads can notice, in their order, among the kernel's own events. */
public interface Observer extends KernelEvents {
    Observer DEAF = new Observer() {};

    /** The run is about to start on this machine. */
    default void starts(Machine machine) {}

    /** Lets the observer add probes and listeners. They must ignore and stop at the same places in every run. */
    default BootOptions attach(Machine machine, Calls calls, BootOptions options) {
        return options;
    }

    /** The machine has stopped, and but for remarks this would be the verdict. */
    default void ends(Verdict verdict) {
        ends();
    }

    /** The machine has stopped. An observer that is kept should let go of it. */
    default void ends() {}

    /** A byte has been written to the console. */
    default void prints(int value) {}

    /** The run has a data race. */
    default void races(Race race) {}

    /** The thread now touches shared memory. Each thread's steps count towards {@code step}, private ones too. */
    default void accesses(Strand strand, long step, long pc, Probe.Access access, long address, int size) {}

    /** The step is a sample, and a plain access to memory that is private as far as is known. */
    default void samples(long pc, long address) {}

    /** The thread now makes a system call, on its {@link Strand#target}. */
    default void calls(Strand strand, long step, long pc, Syscall call) {}

    /** The thread now calls a library function, on its {@link Strand#target}. All of that is one step. */
    default void enters(Strand strand, long step, Call call) {}

    /** The thread cannot go on with a call, for the sake of {@code holder} if that is known. */
    default void waits(Strand strand, Call call, @Nullable Strand holder) {}

    /** The thread wakes spuriously, or wakes {@code other} out of turn, or is held back while {@code other} sleeps. */
    default void varies(Strand strand, Variation variation, Strand other) {}

    /** The store that the thread now makes stays in its buffer. */
    default void holdsStore(Strand strand, long pc, long address, int size) {}

    /** Such a store becomes visible to all. Another thread may be running. */
    default void showsStore(Strand strand, long pc, long address, int size, long value) {}

    /** These threads go round for ever, and no other can wake. The run is about to be stopped. */
    default void livelocked(List<Spin> spins) {}

    /** The processor passes to another thread. */
    default void switches(Strand from, Pause why, Strand to) {}
}
