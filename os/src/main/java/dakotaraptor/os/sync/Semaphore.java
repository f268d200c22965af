package dakotaraptor.os.sync;

import dakotaraptor.os.base.Failure;

/** A counting semaphore. While threads wait the count is zero, and {@link #up} gives its unit to the first of them. */
public final class Semaphore {
    private final WaitQueue waitQueue;
    private long count;

    Semaphore(int id, long count) {
        this.waitQueue = new WaitQueue(Blocker.WokenBy.SIBLING, () -> "semaphore " + id);
        this.count = count;
    }

    public Step up() throws Failure {
        if (count == Long.MAX_VALUE) {
            throw new Failure("the semaphore's count would overflow");
        }
        if (waitQueue.wakeOne() == null) {
            count++;
        }
        return Step.OK;
    }

    public Step down() {
        return tryDown() ? Step.OK : Step.block(waitQueue, () -> Step.OK);
    }

    public Blocker waiters() {
        return waitQueue;
    }

    public boolean tryDown() {
        if (count == 0) {
            return false;
        }
        count--;
        return true;
    }
}
