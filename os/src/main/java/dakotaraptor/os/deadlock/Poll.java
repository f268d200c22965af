package dakotaraptor.os.deadlock;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import org.jspecify.annotations.Nullable;

/** Tells the calls that are polls: a yield, or a wait that came back with nothing. They leave the kernel as it was. */
final class Poll {
    /** What a thread that only yields is taken to wait for. Nothing ever blocks in these two. */
    static final Blocker SIBLINGS = new WaitQueue(WokenBy.SIBLING, () -> "another thread to change something");

    private static final Blocker NO_CHILD = new WaitQueue(WokenBy.SIBLING, () -> "a child, but has none");

    private static final long NOT_YET = -2;

    private Poll() {}

    /** Where the call that now returns would have blocked, had it been the waiting kind. Null if it was no poll. */
    static @Nullable Blocker target(TaskControlBlock task, long result, boolean failed) {
        if (task.abi() != Abi.BOOK) {
            WokenBy polled = task.abi().polledFor(task, result);
            return polled == WokenBy.CHILD
                    ? task.process().childWaiters()
                    : polled == WokenBy.SIBLING ? SIBLINGS : null;
        }
        if (!failed && result != NOT_YET) {
            return result == 0 && task.trapCx().x(Reg.A7) == Syscall.YIELD.number() ? SIBLINGS : null;
        }
        Syscall call = Syscall.of(task.trapCx().x(Reg.A7));
        if (call == null) {
            return null;
        }
        ProcessControlBlock process = task.process();
        long id = task.trapCx().x(Reg.A0);
        try {
            return switch (call) {
                case WAITPID -> process.children().isEmpty() ? NO_CHILD : process.childWaiters();
                case WAITTID -> failed ? SIBLINGS : process.task(id).joiners();
                case MUTEX_TRYLOCK -> process.syncObjects().mutex(id).waiters();
                case SEMAPHORE_TRYDOWN -> process.syncObjects().semaphore(id).waiters();
                default -> null;
            };
        } catch (Failure gone) {
            // Such as a thread that has just been waited for, and whose exit code happened to be -2.
            return null;
        }
    }

    /** Of two things that one thread polls for, the one to report. A child comes first, as it can be killed. */
    static Blocker moreTelling(Blocker first, Blocker second) {
        return first == SIBLINGS || second.wokenBy() == WokenBy.CHILD ? second : first;
    }
}
