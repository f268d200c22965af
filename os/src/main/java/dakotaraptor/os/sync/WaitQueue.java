package dakotaraptor.os.sync;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tasks that wait for the same thing, woken first come, first served. */
public final class WaitQueue implements Blocker {
    private final WokenBy wokenBy;
    private final Supplier<String> description;

    /** A linked set rather than a deque: a dying process takes thousands of threads out of the middle. */
    private final Set<Waiter> waiters = new LinkedHashSet<>(2);

    public WaitQueue(WokenBy wokenBy, Supplier<String> description) {
        this.wokenBy = wokenBy;
        this.description = description;
    }

    /** Wakes the task that has waited longest, and returns it. */
    public @Nullable Waiter wakeOne() {
        if (waiters.isEmpty()) {
            return null;
        }
        Iterator<Waiter> oldest = waiters.iterator();
        Waiter waiter = oldest.next();
        oldest.remove();
        waiter.wakeUp();
        return waiter;
    }

    public void wakeAll() {
        while (!waiters.isEmpty()) {
            wakeOne();
        }
    }

    @Override
    public void add(Waiter waiter) {
        waiters.add(waiter);
    }

    @Override
    public void remove(Waiter waiter) {
        waiters.remove(waiter);
    }

    @Override
    public WokenBy wokenBy() {
        return wokenBy;
    }

    @Override
    public String describe() {
        return description.get();
    }
}
