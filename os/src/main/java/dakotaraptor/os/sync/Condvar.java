package dakotaraptor.os.sync;

import dakotaraptor.os.base.Failure;

/** A condition variable with Mesa semantics: a woken thread queues for the mutex like any other. */
public final class Condvar {
    private final WaitQueue waitQueue;

    Condvar(int id) {
        this.waitQueue = new WaitQueue(Blocker.WokenBy.SIBLING, () -> "condition variable " + id);
    }

    public Step signal() {
        waitQueue.wakeOne();
        return Step.OK;
    }

    public Step broadcast() {
        waitQueue.wakeAll();
        return Step.OK;
    }

    /** Unlocks, blocks, then locks. Nothing else runs between the first two, so no signal is lost. */
    public Step await(Mutex mutex, Waiter self) throws Failure {
        mutex.unlock();
        return Step.block(waitQueue, () -> mutex.lock(self));
    }
}
