package dakotaraptor.linux;

import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.LazyAreas;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.signal.ProcessSignals.Response;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;

/** Serves a thread's exceptions. Most are first touches of a page; any other is a signal that cannot be put off. */
final class Faults {
    /** {@code SEGV_MAPERR}, {@code BUS_ADRALN}, {@code ILL_ILLOPC} and {@code TRAP_BRKPT}. */
    private static final int PLAIN_CAUSE = 1;

    private static final int SEGV_ACCERR = 2;
    private static final int BUS_ADRERR = 2;

    private Faults() {}

    static void serve(LinuxThread thread, long scause, long stval) {
        long pc = thread.task().trapCx().sepc();
        switch ((int) scause) {
            case Scause.LOAD_PAGE_FAULT -> pageFault(thread, scause, stval, PageTableEntry.R);
            case Scause.STORE_PAGE_FAULT -> pageFault(thread, scause, stval, PageTableEntry.W);
            case Scause.INSTRUCTION_PAGE_FAULT -> pageFault(thread, scause, stval, PageTableEntry.X);
            case Scause.ILLEGAL_INSTRUCTION -> force(thread, Sig.ILL, PLAIN_CAUSE, pc, Scause.describe(scause, stval));
            case Scause.BREAKPOINT -> force(thread, Sig.TRAP, PLAIN_CAUSE, pc, Scause.describe(scause, stval));
            case Scause.INSTRUCTION_MISALIGNED, Scause.LOAD_MISALIGNED, Scause.STORE_MISALIGNED ->
                force(thread, Sig.BUS, PLAIN_CAUSE, stval, Scause.describe(scause, stval));
            default -> force(thread, Sig.SEGV, SEGV_ACCERR, stval, Scause.describe(scause, stval));
        }
    }

    /** The stack cannot take the frame for a handler of this signal. */
    static void noFrame(LinuxThread thread, int number, Failure why) {
        if (number == Sig.SEGV) {
            thread.process.delivery.setAction(Sig.SEGV, SigAction.AT_FIRST);
        }
        long sp = thread.task().trapCx().x(Reg.SP);
        unreachable(thread, why, "no room for the handler of " + Sig.name(number) + hint(thread.task(), sp - 1));
    }

    /** A handler has returned, but its frame is not there. */
    static void badFrame(LinuxThread thread, Failure why) {
        unreachable(thread, why, "return from a handler with no frame");
    }

    private static void unreachable(LinuxThread thread, Failure why, String what) {
        if (why.kind() == Failure.Kind.STARVED) {
            thread.process.delivery.starve(thread.task());
        } else {
            force(thread, Sig.SEGV, SigInfo.SI_KERNEL, 0, what);
        }
    }

    private static void pageFault(LinuxThread thread, long scause, long address, int permission) {
        LazyAreas areas = thread.process.space.areas;
        try {
            if (!areas.touch(address, permission)) {
                int cause = areas.find(address) == null ? PLAIN_CAUSE : SEGV_ACCERR;
                force(
                        thread,
                        Sig.SEGV,
                        cause,
                        address,
                        Scause.describe(scause, address) + hint(thread.task(), address));
            }
        } catch (Failure noPage) {
            if (noPage.kind() == Failure.Kind.EXHAUSTED) {
                thread.process.delivery.starve(thread.task());
            } else {
                force(
                        thread,
                        Sig.BUS,
                        BUS_ADRERR,
                        address,
                        Scause.describe(scause, address) + " (" + noPage.reason() + ")");
            }
        }
    }

    /** The thread would only fault again, so a signal that it blocks or ignores is fatal too. */
    private static void force(LinuxThread thread, int number, int cause, long address, String what) {
        Delivery delivery = thread.process.delivery;
        if (delivery.signals.responseTo(number) == Response.HANDLE && !thread.signals.blocks(number)) {
            delivery.post(thread, new SentSignal(number, false, cause, address, 0), what);
        } else {
            delivery.end(number, thread.task(), what, thread.task().trapCx().sepc());
        }
    }

    private static String hint(TaskControlBlock task, long address) {
        long sp = task.trapCx().x(Reg.SP);
        long bottom = task.res().ustackBottom();
        boolean nearItsStack = sp > bottom - LinuxLimits.MOST_STACK_BYTES && address >= sp - Layout.PAGE_SIZE;
        return nearItsStack && address < bottom ? " (stack overflow)" : "";
    }
}
