package dakotaraptor.vm.debug;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Harts;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** A guest that we know nothing about: its one thread is the hart, and its memory is whatever the hart sees now. */
public final class BareMachine implements Debuggee, GuestThread {
    private final Hart hart;
    private final Registers registers;
    private final UnaryOperator<String> monitor;

    public BareMachine(Hart hart, UnaryOperator<String> monitor) {
        this.monitor = monitor;
        this.hart = hart;
        this.registers = new Registers(hart);
    }

    /** The same for any number of harts, each of them a thread. */
    public static Debuggee of(Harts harts, UnaryOperator<String> monitor) {
        return new BareHarts(harts, monitor);
    }

    @Override
    public List<GuestThread> threads() {
        return List.of(this);
    }

    @Override
    public GuestThread current() {
        return this;
    }

    @Override
    public String monitor(String commandLine) {
        return monitor.apply(commandLine);
    }

    @Override
    public int id() {
        return 1;
    }

    @Override
    public String name() {
        return "hart 0";
    }

    @Override
    public String state() {
        return hart.privilege().name().toLowerCase(Locale.ROOT) + " mode" + (hart.isWaiting() ? ", in wfi" : "");
    }

    @Override
    public long register(int number) {
        return registers.read(number);
    }

    @Override
    public boolean setRegister(int number, long value) {
        return registers.write(number, value);
    }

    @Override
    public long translate(long address) {
        return hart.debugTranslate(address);
    }
}
