package dakotaraptor.inspect;

import dakotaraptor.vm.cpu.Harts;
import dakotaraptor.vm.debug.BareMachine;
import dakotaraptor.vm.debug.Debuggee;
import dakotaraptor.vm.debug.GuestThread;
import dakotaraptor.vm.debug.Registers;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** The monitor's view of the harts under someone else's kernel: the threads that gdb is shown. */
final class HartListing {
    private HartListing() {}

    static String of(Harts harts) {
        Debuggee guest = BareMachine.of(harts, UnaryOperator.identity());
        StringBuilder text = new StringBuilder();
        for (GuestThread hart : guest.threads()) {
            String mark = hart.id() == guest.current().id() ? "*" : " ";
            long pc = hart.register(Registers.PC);
            text.append(String.format(Locale.ROOT, "%s %s  pc %016x  %s\n", mark, hart.name(), pc, hart.state()));
        }
        return text.toString();
    }
}
