package dakotaraptor.linux;

import dakotaraptor.linux.abi.Caller;
import dakotaraptor.linux.abi.Errno;
import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.signal.ThreadSignals;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import org.jspecify.annotations.Nullable;

/** What a thread of a Linux program has beside its control block, and its way back to user mode through handlers. */
final class LinuxThread implements Caller {
    /** How a signal has ended the call that is about to return. */
    private enum Interruption {
        NONE,
        INVISIBLE,
        RESTARTABLE,
        FINAL
    }

    final LinuxProcess process;
    final int id;
    final ThreadSignals signals;

    /** The word that is cleared and woken at its exit, and the head of its list of robust mutexes; or 0. */
    long tidAddress;

    long robustList;
    SignalStack signalStack = SignalStack.NONE;
    String name = "";
    int policy;
    int priority;
    long pastNanos;

    private final TaskControlBlock task;
    private Interruption interruption = Interruption.NONE;
    private long firstArgument;
    private @Nullable Long maskAfterCall;
    private boolean leftHandler;

    LinuxThread(LinuxProcess process, TaskControlBlock task, int id) {
        this.process = process;
        this.task = task;
        this.id = id;
        this.signals = new ThreadSignals(process.delivery.signals, task, 0);
    }

    Linux linux() {
        return process.linux;
    }

    /** Takes what a thread keeps through any {@code clone} or {@code execve}. */
    void takeAfter(LinuxThread creator) {
        signals.setMask(creator.signals.mask());
        policy = creator.policy;
        priority = creator.priority;
    }

    void setMask(long mask) {
        signals.setMask(mask & ~Delivery.UNSTOPPABLE);
    }

    @Override
    public TaskControlBlock task() {
        return task;
    }

    @Override
    public Step interruptibly(Step step, Step.Continuation instead) throws Failure {
        return signals.interruptibly(step, instead);
    }

    @Override
    public Step restart() throws Failure {
        throw interrupt(Interruption.RESTARTABLE);
    }

    /** Has an interrupted call made again, whatever the handler's flags. */
    @SuppressWarnings("DoNotCallSuggester") // It stands for the rest of a call, as a continuation.
    Step again() throws Failure {
        throw interrupt(Interruption.INVISIBLE);
    }

    @Override
    public Step interrupted() throws Failure {
        throw interrupt(Interruption.FINAL);
    }

    @Override
    public void maskUntilReturn(long mask) {
        maskAfterCall = signals.mask();
        setMask(mask);
    }

    @Override
    public void raise(int signal) {
        process.delivery.post(this, SigInfo.from(process, signal, SigInfo.SI_USER), "raised in " + task);
    }

    /** Takes a pending signal of {@code set}. */
    @Nullable
    SentSignal take(long set) {
        SentSignal signal = signals.take(set);
        return signal == null ? null : process.timers.taken(signal);
    }

    /** Every register has just been loaded from a signal's frame. */
    void leaveHandler() {
        leftHandler = true;
    }

    boolean hasLeftHandler() {
        return leftHandler;
    }

    /** Takes each signal that it may, and returns whether the floating-point registers have to be loaded again. */
    boolean returnToUser() {
        if (interruption == Interruption.NONE) {
            restoreMask();
        }
        while ((signals.pending() & ~signals.mask()) != 0 && !task.hasExited()) {
            SentSignal signal = take(~signals.mask());
            if (signal != null) {
                respondTo(signal);
            }
        }
        if (interruption != Interruption.NONE && !task.hasExited()) {
            // No handler ran after all, so the program is not to notice.
            makeCallAgain();
            restoreMask();
        }
        boolean floatsChanged = leftHandler;
        leftHandler = false;
        return floatsChanged;
    }

    private void respondTo(SentSignal signal) {
        switch (process.delivery.signals.responseTo(signal.number())) {
            case END -> process.delivery.end(signal.number(), "taken by " + task);
            case HANDLE -> callHandler(signal);
            case IGNORE -> {}
        }
    }

    private void callHandler(SentSignal signal) {
        int number = signal.number();
        SigAction action = process.delivery.action(number);
        if (interruption == Interruption.INVISIBLE
                || (interruption == Interruption.RESTARTABLE && action.has(SigAction.SA_RESTART))) {
            makeCallAgain();
        }
        interruption = Interruption.NONE;
        long maskAfterHandler = maskAfterCall != null ? maskAfterCall : signals.mask();
        maskAfterCall = null;
        try {
            SignalFrame.push(this, signal, action, maskAfterHandler);
        } catch (Failure noRoom) {
            Faults.noFrame(this, number, noRoom);
            return;
        }
        setMask(signals.mask() | action.mask() | (action.has(SigAction.SA_NODEFER) ? 0 : Sig.setOf(number)));
        if (action.has(SigAction.SA_RESETHAND)) {
            process.delivery.setAction(number, new SigAction(SigAction.DEFAULT, action.flags(), action.mask()));
        }
    }

    private Failure interrupt(Interruption how) {
        interruption = how;
        firstArgument = arg(0);
        return Errno.EINTR.failure("a signal has come");
    }

    private void makeCallAgain() {
        TrapContext cx = task.trapCx();
        cx.setX(Reg.A0, firstArgument);
        cx.setSepc(cx.sepc() - TrapContext.ECALL_SIZE);
        interruption = Interruption.NONE;
    }

    private void restoreMask() {
        if (maskAfterCall != null) {
            signals.setMask(maskAfterCall);
            maskAfterCall = null;
        }
    }
}
