package dakotaraptor.os.syscall;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.Timer;

/** The calls on threads. */
final class ThreadSyscalls {
    private ThreadSyscalls() {}

    static Step threadCreate(TaskControlBlock task, long entry, long arg) throws Failure {
        return Step.done(task.process().createThread(task, entry, arg).tid());
    }

    static Step waittid(TaskControlBlock task, long tid) throws Failure {
        TaskControlBlock waited = sibling(task, tid);
        if (!waited.hasExited()) {
            return Step.NOT_YET;
        }
        task.process().reapThread(waited);
        return Step.done(waited.exitCode());
    }

    static Step waitThread(TaskControlBlock task, long tid, long status) throws Failure {
        TaskControlBlock waited = sibling(task, tid);
        if (!waited.hasExited()) {
            return Step.block(waited.joiners(), () -> collect(task, waited, status));
        }
        return collect(task, waited, status);
    }

    private static Step collect(TaskControlBlock task, TaskControlBlock waited, long status) throws Failure {
        // Of several waiters the first takes it, and its TID may belong to a new thread by now.
        if (task.process().task(waited.tid()) != waited) {
            throw new Failure("thread " + waited.tid() + " has been waited for");
        }
        ProcessSyscalls.storeExitCode(task.process(), status, waited.exitCode());
        task.process().reapThread(waited);
        return Step.OK;
    }

    static Step sleep(Timer timer, long millis) {
        boolean endless = Long.compareUnsigned(millis, Limits.SLEEP_MILLIS) > 0;
        Blocker alarm = endless ? new WaitQueue(WokenBy.NOBODY, () -> "an endless sleep to end") : timer.alarm(millis);
        return Step.block(alarm, () -> Step.OK);
    }

    private static TaskControlBlock sibling(TaskControlBlock task, long tid) throws Failure {
        if (tid == task.tid()) {
            throw new Failure("a thread cannot wait for itself");
        }
        return task.process().task(tid);
    }
}
