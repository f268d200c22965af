package dakotaraptor.os.sync;

import dakotaraptor.os.base.Failure;
import org.jspecify.annotations.Nullable;

/** A lock for the threads of one process. As in the book any thread may unlock it; the holder is kept for reports. */
public abstract sealed class Mutex permits MutexBlocking, MutexSpin {
    final WaitQueue waitQueue = new WaitQueue(Blocker.WokenBy.SIBLING, this::describe);

    @Nullable
    Waiter holder;

    private final int id;

    Mutex(int id) {
        this.id = id;
    }

    public abstract Step lock(Waiter self);

    /** Lets go of a mutex that is held. */
    abstract void release();

    public final boolean tryLock(Waiter self) {
        if (holder != null) {
            return false;
        }
        holder = self;
        return true;
    }

    public final Step unlock() throws Failure {
        if (holder == null) {
            throw new Failure("mutex " + id + " is not locked");
        }
        release();
        return Step.OK;
    }

    public final Blocker waiters() {
        return waitQueue;
    }

    private String describe() {
        return "mutex " + id + (holder == null ? "" : ", held by " + holder.label());
    }
}
