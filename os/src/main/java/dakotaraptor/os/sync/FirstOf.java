package dakotaraptor.os.sync;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One task's wait in several blockers at once. The first to wake it ends the wait, and takes it out of the others.
 * With an alarm as one of them, this is a wait that times out.
 */
public final class FirstOf implements Blocker {
    private final List<Blocker> blockers;
    private final Proxy[] proxies;
    private @Nullable Blocker winner;

    /** The last of the blockers is to be the surest to wake the task, since it answers for them all. */
    public FirstOf(List<Blocker> blockers) {
        this.blockers = blockers;
        this.proxies = new Proxy[blockers.size()];
    }

    public List<Blocker> blockers() {
        return blockers;
    }

    /** The blocker that woke the task, if one has. */
    public @Nullable Blocker winner() {
        return winner;
    }

    @Override
    public void add(Waiter waiter) {
        for (int i = 0; i < proxies.length; i++) {
            proxies[i] = new Proxy(blockers.get(i), waiter);
            blockers.get(i).add(proxies[i]);
        }
    }

    @Override
    public void remove(Waiter waiter) {
        for (Proxy proxy : proxies) {
            proxy.blocker.remove(proxy);
        }
    }

    @Override
    public WokenBy wokenBy() {
        return blockers.get(blockers.size() - 1).wokenBy();
    }

    @Override
    public long deadline() {
        return blockers.get(blockers.size() - 1).deadline();
    }

    @Override
    public String describe() {
        return String.join(", or ", blockers.stream().map(Blocker::describe).toList());
    }

    /** Stands for the task in one of the blockers. */
    private final class Proxy implements Waiter {
        private final Blocker blocker;
        private final Waiter task;

        Proxy(Blocker blocker, Waiter task) {
            this.blocker = blocker;
            this.task = task;
        }

        @Override
        public void wakeUp() {
            winner = blocker;
            remove(task);
            task.wakeUp();
        }

        @Override
        public String label() {
            return task.label();
        }
    }
}
