package dakotaraptor.os.sync;

/**
 * A mutex whose waiters yield and try again, so whoever comes by first after an unlock gets it. One that keeps losing
 * rests until the next unlock, which lets an idle machine sleep and a deadlock be seen.
 */
final class MutexSpin extends Mutex {
    private static final int SPINS = 16;

    MutexSpin(int id) {
        super(id);
    }

    @Override
    public Step lock(Waiter self) {
        return spin(self, SPINS);
    }

    private Step spin(Waiter self, int spinsLeft) {
        if (tryLock(self)) {
            return Step.OK;
        }
        if (spinsLeft > 0) {
            return Step.yieldThen(() -> spin(self, spinsLeft - 1));
        }
        return Step.block(waitQueue, () -> spin(self, 0));
    }

    @Override
    void release() {
        holder = null;
        waitQueue.wakeOne();
    }
}
