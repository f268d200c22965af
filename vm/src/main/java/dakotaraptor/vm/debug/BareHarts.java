package dakotaraptor.vm.debug;

import dakotaraptor.vm.cpu.Harts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A guest that we know nothing about, with a thread for each hart. As in QEMU, hart 0 is thread 1. */
final class BareHarts implements Debuggee {
    private final Harts harts;

    /** Stands for whichever hart is selected. */
    private final BareMachine selected;

    private final List<GuestThread> threads = new ArrayList<>();

    BareHarts(Harts harts, UnaryOperator<String> monitor) {
        this.harts = harts;
        selected = new BareMachine(harts.hart(), monitor);
        for (int id = 0; id < harts.count(); id++) {
            threads.add(new HartThread(id));
        }
    }

    @Override
    public List<GuestThread> threads() {
        return List.copyOf(threads);
    }

    @Override
    public GuestThread current() {
        return threads.get(harts.selected());
    }

    @Override
    public String monitor(String commandLine) {
        return selected.monitor(commandLine);
    }

    private final class HartThread implements GuestThread {
        private final int hartId;

        HartThread(int hartId) {
            this.hartId = hartId;
        }

        @Override
        public int id() {
            return hartId + 1;
        }

        @Override
        public String name() {
            return "hart " + hartId;
        }

        @Override
        public String state() {
            if (harts.isStopped(hartId)) {
                return "stopped";
            } else if (harts.isSuspended(hartId)) {
                return "suspended";
            }
            return harts.ask(hartId, hart -> selected.state()) + (harts.isSpinning(hartId) ? ", spinning" : "");
        }

        @Override
        public long register(int number) {
            return harts.ask(hartId, hart -> selected.register(number));
        }

        @Override
        public boolean setRegister(int number, long value) {
            return harts.ask(hartId, hart -> selected.setRegister(number, value));
        }

        @Override
        public long translate(long address) {
            return harts.ask(hartId, hart -> selected.translate(address));
        }
    }
}
