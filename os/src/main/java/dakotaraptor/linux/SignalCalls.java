package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.EAGAIN;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EPERM;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.vm.isa.Reg;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** The calls by which a program says what to do about signals, and waits for them. */
final class SignalCalls {
    private static final int SIG_BLOCK = 0;
    private static final int SIG_UNBLOCK = 1;
    private static final int SIG_SETMASK = 2;

    private SignalCalls() {}

    static Step sigaction(LinuxThread caller, int number, long address, long old, long size) throws Failure {
        requireSetSize(size);
        ByteBuffer struct = address == 0 ? null : caller.read(address, SigAction.SIZE);
        EINVAL.when(number < 1 || number > Sig.RTMAX, "no such signal");
        SigAction before = caller.process.delivery.action(number);
        if (struct != null) {
            EINVAL.when((Delivery.UNSTOPPABLE & Sig.setOf(number)) != 0, "that signal cannot be handled");
            SigAction action = new SigAction(
                    struct.getLong(),
                    struct.getLong() & SigAction.KNOWN_FLAGS,
                    struct.getLong() & ~Delivery.UNSTOPPABLE);
            caller.process.delivery.setAction(number, action);
        }
        if (old != 0) {
            caller.writeWords(old, before.handler(), before.flags(), before.mask());
        }
        return Step.OK;
    }

    static Step sigprocmask(LinuxThread caller, int how, long address, long old, long size) throws Failure {
        requireSetSize(size);
        long before = caller.signals.mask();
        if (address != 0) {
            long set = caller.memory().readWord(address);
            caller.setMask(
                    switch (how) {
                        case SIG_BLOCK -> before | set;
                        case SIG_UNBLOCK -> before & ~set;
                        case SIG_SETMASK -> set;
                        default -> throw EINVAL.failure("no such change of a mask");
                    });
        }
        if (old != 0) {
            caller.writeWords(old, before);
        }
        return Step.OK;
    }

    static Step sigpending(LinuxThread caller, long address, long size) throws Failure {
        EINVAL.when(size < 0 || size > Long.BYTES, "not the size of a set of signals");
        byte[] set = new byte[Long.BYTES];
        UserMemory.fields(set).putLong(caller.signals.pending() & caller.signals.mask());
        caller.memory().write(address, Arrays.copyOf(set, (int) size));
        return Step.OK;
    }

    static Step sigsuspend(LinuxThread caller, long address, long size) throws Failure {
        requireSetSize(size);
        caller.maskUntilReturn(caller.memory().readWord(address));
        return caller.interruptibly(Step.block(aSignal(), caller::interrupted), caller::interrupted);
    }

    static Step sigtimedwait(LinuxThread caller, long address, long info, long timeout, long size) throws Failure {
        requireSetSize(size);
        long set = caller.memory().readWord(address) & ~Delivery.UNSTOPPABLE;
        long wait = timeout == 0 ? Deadlines.NEVER : Deadlines.timespec(caller, timeout);
        if (wait == 0 || (caller.signals.pending() & set) != 0) {
            return accept(caller, set, info, false);
        }
        Deadlines deadlines = caller.linux().deadlines;
        Blocker blocker = deadlines.until(deadlines.now() + wait, List.of(aSignal()));
        caller.signals.await(set);
        return caller.interruptibly(
                Step.block(blocker, () -> accept(caller, set, info, false)), () -> accept(caller, set, info, true));
    }

    private static Step accept(LinuxThread caller, long set, long info, boolean interrupted) throws Failure {
        caller.signals.await(0);
        SentSignal signal = caller.take(set);
        if (signal == null) {
            EAGAIN.when(!interrupted, "no signal has come");
            return caller.interrupted();
        }
        if (info != 0) {
            caller.memory().write(info, SigInfo.bytes(signal));
        }
        return Step.done(signal.number());
    }

    static Step sigaltstack(LinuxThread caller, long address, long old) throws Failure {
        SignalStack before = caller.signalStack;
        long sp = caller.task().trapCx().x(Reg.SP);
        if (address != 0) {
            ByteBuffer struct = caller.read(address, SignalStack.SIZE);
            EPERM.when(before.holds(sp), "the thread is on its signal stack");
            caller.signalStack = SignalStack.get(struct);
        }
        if (old != 0) {
            caller.memory()
                    .write(
                            old,
                            before.put(UserMemory.fields(new byte[SignalStack.SIZE]), sp)
                                    .array());
        }
        return Step.OK;
    }

    /** Nothing wakes this: a signal interrupts it. */
    private static Blocker aSignal() {
        return new WaitQueue(Blocker.WokenBy.PROCESS, () -> "a signal");
    }

    private static void requireSetSize(long size) throws Failure {
        EINVAL.when(size != Long.BYTES, "not the size of a set of signals");
    }
}
