package dakotaraptor.linux;

import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.signal.ProcessSignals;
import dakotaraptor.os.signal.ProcessSignals.Response;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.signal.ThreadSignals;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.ProcessTree;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of the signals sent to one process. One that is to end it does so at once.
 *
 * <p>The kernel says what a process died of, as a shell would. It leaves that to a parent that is a Linux program.
 */
final class Delivery {
    static final long UNSTOPPABLE = Sig.setOf(Sig.KILL, Sig.STOP);

    /** With no job control, the signals that would stop a process are among them. */
    static final long HARMLESS = Sig.setOf(Sig.CHLD, Sig.CONT, Sig.URG, Sig.WINCH, Sig.TSTP, Sig.TTIN, Sig.TTOU);

    /** glibc and musl handle these for their threads, which only their own process sends them. */
    private static final long OF_THE_LIBRARY = Sig.setOf(Sig.RTMIN, Sig.RTMIN + 1);

    final ProcessSignals signals;

    private final LinuxProcess process;
    private final SigAction[] actions = new SigAction[Sig.RTMAX + 1];

    Delivery(LinuxProcess process, Quota queued) {
        this.process = process;
        this.signals = new ProcessSignals(queued);
        Arrays.fill(actions, SigAction.AT_FIRST);
        for (long rest = HARMLESS; rest != 0; rest &= rest - 1) {
            setAction(Long.numberOfTrailingZeros(rest) + 1, SigAction.AT_FIRST);
        }
    }

    SigAction action(int number) {
        return actions[number];
    }

    void setAction(int number, SigAction action) {
        actions[number] = action;
        Response byDefault = (HARMLESS & Sig.setOf(number)) != 0 ? Response.IGNORE : Response.END;
        Response chosen = action.handler() == SigAction.IGNORE ? Response.IGNORE : Response.HANDLE;
        signals.respond(number, action.handler() == SigAction.DEFAULT ? byDefault : chosen);
    }

    /** Takes a parent's actions or, without the handlers, those of the program before. */
    void takeAfter(Delivery other, boolean handlers) {
        for (int number = 1; number <= Sig.RTMAX; number++) {
            SigAction action = other.actions[number];
            if (handlers ? !action.equals(actions[number]) : action.handler() == SigAction.IGNORE) {
                setAction(number, handlers ? action : new SigAction(SigAction.IGNORE, 0, 0));
            }
        }
    }

    /** Sends a signal to one thread or to any. It fails if the signal queues and too many do. */
    void send(@Nullable LinuxThread thread, SentSignal signal, String detail) throws Failure {
        if (isFatal(thread, signal.number())) {
            end(signal.number(), detail);
        } else if (thread != null) {
            thread.signals.send(signal);
        } else {
            signals.send(signal);
        }
    }

    /** The same, except that a signal which cannot queue is sent as one that does not. */
    void post(@Nullable LinuxThread thread, SentSignal signal, String detail) {
        try {
            send(thread, signal, detail);
        } catch (Failure full) {
            post(thread, new SentSignal(signal.number(), false, signal.cause(), signal.source(), 0), detail);
        }
    }

    boolean isFatal(@Nullable LinuxThread thread, int number) {
        ThreadSignals receiver = thread != null ? thread.signals : signals.receiverOf(number);
        boolean unblocked = number == Sig.KILL || (receiver != null && !receiver.blocks(number));
        return unblocked && signals.responseTo(number) == Response.END;
    }

    /** Whether sending it now would wake or end anything. */
    boolean wouldMatter(@Nullable LinuxThread thread, int number) {
        ThreadSignals receiver = thread != null ? thread.signals : signals.receiverOf(number);
        return receiver != null
                && receiver.accepts(number)
                && (receiver.blocks(number) || signals.responseTo(number) != Response.IGNORE);
    }

    /** Takes a signal from the book's side of the kernel, which itself deals with one that is fatal. */
    boolean intercept(int number) {
        if (isFatal(null, number)) {
            return false;
        }
        post(null, SigInfo.fromKernel(number), "");
        return true;
    }

    boolean hasHandlers() {
        return (signals.handled() & ~OF_THE_LIBRARY) != 0;
    }

    /** Whether a Ctrl-C can still come, and would get the program going rather than end it. */
    boolean awaitsCtrlC() {
        Console console = process.linux.kernel.console();
        return process.block().isForeground()
                && wouldMatter(null, Sig.INT)
                && !isFatal(null, Sig.INT)
                && console.isTyped()
                && console.canReceive();
    }

    /** Ends the process by a signal that came from elsewhere. */
    void end(int number, String detail) {
        if (number != Sig.PIPE && isAnnounced()) {
            announce(number, detail);
        }
        process.linux.processes.kill(process.block(), number);
    }

    /** Ends the process by a signal that one of its threads caused, by doing {@code what} at {@code pc}. */
    void end(int number, TaskControlBlock culprit, String what, long pc) {
        ProcessTree processes = process.linux.processes;
        Signal known = ofTheBook(number);
        if (known != null && isAnnounced()) {
            processes.fault(culprit, known, what, pc);
            return;
        }
        if (known != null || number == Sig.BUS) {
            process.linux.kernel.events().faulted(culprit, known != null ? known : Signal.SIGSEGV);
        }
        end(number, what + " " + processes.narrator().place(culprit, pc));
    }

    /** Ends the process by a signal that one of its threads has sent it. */
    void endItself(int number, TaskControlBlock sender) {
        end(number, sender, "raised", sender.trapCx().sepc() - TrapContext.ECALL_SIZE);
    }

    /** Ends the process because there is no frame for a page that it has touched. */
    void starve(TaskControlBlock task) {
        long mebibytes = process.linux.kernel.memory().hardware().ramSize() >> 20;
        announce(Sig.KILL, "out of memory in " + task + "; the machine has " + mebibytes + " MiB");
        process.linux.processes.kill(process.block(), Sig.KILL);
    }

    /** The words for a death by this signal, in the book's style. */
    static String message(int number) {
        Signal known = ofTheBook(number);
        String meaning = number == Sig.BUS ? "Bus Error" : number == Sig.ALRM ? "Alarm Clock" : "Killed";
        return known != null ? known.message() : meaning + ", " + Sig.name(number) + "=" + number;
    }

    private void announce(int number, String detail) {
        process.linux.kernel.console().println("[kernel] " + message(number) + ": " + detail);
    }

    private boolean isAnnounced() {
        ProcessControlBlock parent = process.block().parent();
        return parent == null || !(parent.abi() instanceof LinuxProcess);
    }

    private static @Nullable Signal ofTheBook(int number) {
        for (Signal signal : Signal.values()) {
            if (signal.number() == number) {
                return signal;
            }
        }
        return null;
    }
}
