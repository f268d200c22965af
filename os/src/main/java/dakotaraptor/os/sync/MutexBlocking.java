package dakotaraptor.os.sync;

/** A mutex whose waiters sleep. Unlocking hands it straight to the first of them, so none can be overtaken. */
final class MutexBlocking extends Mutex {
    MutexBlocking(int id) {
        super(id);
    }

    @Override
    public Step lock(Waiter self) {
        return tryLock(self) ? Step.OK : Step.block(waitQueue, () -> Step.OK);
    }

    @Override
    void release() {
        holder = waitQueue.wakeOne();
    }
}
