package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.ECHILD;
import static dakotaraptor.linux.abi.Errno.EINVAL;

import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import org.jspecify.annotations.Nullable;

/** How a parent learns of its children's ends. */
final class WaitCalls {
    private static final int WNOHANG = 1;
    private static final int WSTOPPED = 2;
    private static final int WEXITED = 4;
    private static final int WCONTINUED = 8;
    private static final int WNOWAIT = 0x100_0000;
    /** {@code __WNOTHREAD}, {@code __WALL} and {@code __WCLONE}: here all children are alike. */
    private static final int WHICH_KINDS = 0xe000_0000;

    private static final int P_ALL = 0;
    private static final int P_PID = 1;
    private static final int P_PGID = 2;

    private static final int CLD_EXITED = 1;
    private static final int CLD_KILLED = 2;
    private static final int CODE_BITS = 0xff;

    /** Gives the caller its answer, from the child that has ended or from there being none yet. */
    @FunctionalInterface
    private interface Answer {
        Step give(@Nullable ProcessControlBlock zombie) throws Failure;
    }

    private WaitCalls() {}

    static Step wait4(LinuxThread caller, int pid, long status, int options, long usage) throws Failure {
        EINVAL.when((options & ~(WNOHANG | WSTOPPED | WCONTINUED | WHICH_KINDS)) != 0, "unknown options");
        int type = pid > 0 ? P_PID : pid == -1 ? P_ALL : P_PGID;
        return await(caller, type, pid > 0 ? pid : -pid, options | WEXITED, usage, zombie -> {
            if (zombie != null && status != 0) {
                int signal = zombie.killedBy();
                caller.writeInt(status, signal != 0 ? signal : (zombie.exitCode() & CODE_BITS) << Byte.SIZE);
            }
            return Step.done(zombie == null ? 0 : zombie.pid());
        });
    }

    static Step waitid(LinuxThread caller, int type, int id, long info, int options, long usage) throws Failure {
        int events = WSTOPPED | WEXITED | WCONTINUED;
        EINVAL.when((options & ~(events | WNOHANG | WNOWAIT | WHICH_KINDS)) != 0, "unknown options");
        EINVAL.when((options & events) == 0, "nothing to wait for");
        EINVAL.when(type != P_ALL && !(type == P_PID && id > 0) && !(type == P_PGID && id >= 0), "no such children");
        return await(caller, type, id, options, usage, zombie -> {
            if (info != 0) {
                caller.memory().write(info, zombie == null ? new byte[SigInfo.SIZE] : SigInfo.bytes(news(zombie)));
            }
            return Step.OK;
        });
    }

    /** A parent that has said it will not wait gets no zombies. */
    static void childExited(LinuxProcess parent, ProcessControlBlock child) {
        SigAction action = parent.delivery.action(Sig.CHLD);
        if (action.handler() != SigAction.IGNORE) {
            parent.delivery.post(null, news(child), "");
        }
        if (action.handler() == SigAction.IGNORE || action.has(SigAction.SA_NOCLDWAIT)) {
            parent.linux.processes.reap(child);
        }
    }

    private static Step await(LinuxThread caller, int type, int id, int options, long usage, Answer answer)
            throws Failure {
        Step.Continuation again = () -> look(caller, type, id, options, usage, answer);
        return caller.interruptibly(again.resume(), () -> {
            // SIGCHLD comes with the child's end, and must not get in the way of a wait for that.
            Step step = again.resume();
            return step instanceof Step.Done ? step : caller.restart();
        });
    }

    private static Step look(LinuxThread caller, int type, int id, int options, long usage, Answer answer)
            throws Failure {
        ProcessControlBlock parent = caller.process.block();
        int group = id == 0 ? caller.process.inheritance.group : id;
        boolean any = false;
        for (ProcessControlBlock child : parent.children()) {
            if (type == P_ALL || (type == P_PID ? child.pid() == id : ProcessCalls.groupOf(child) == group)) {
                if (child.isZombie() && (options & WEXITED) != 0) {
                    return collect(caller, child, options, usage, answer);
                }
                any |= !child.isZombie();
            }
        }
        ECHILD.when(!any, "no such child");
        return (options & WNOHANG) != 0
                ? answer.give(null)
                : Step.block(parent.childWaiters(), () -> look(caller, type, id, options, usage, answer));
    }

    private static Step collect(LinuxThread caller, ProcessControlBlock zombie, int options, long usage, Answer answer)
            throws Failure {
        long nanos = zombie.abi() instanceof LinuxProcess child ? child.pastNanos + child.childrenNanos : 0;
        if ((options & WNOWAIT) == 0) {
            caller.process.childrenNanos += nanos;
            caller.linux().processes.reap(zombie);
        }
        if (usage != 0) {
            TimeCalls.writeUsage(caller, usage, nanos, 0);
        }
        return answer.give(zombie);
    }

    private static SentSignal news(ProcessControlBlock zombie) {
        int signal = zombie.killedBy();
        int status = signal != 0 ? signal : zombie.exitCode() & CODE_BITS;
        return new SentSignal(Sig.CHLD, false, signal != 0 ? CLD_KILLED : CLD_EXITED, zombie.pid(), status);
    }
}
