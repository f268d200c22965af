package dakotaraptor.inspect;

import dakotaraptor.inspect.model.Queues;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.task.Scheduler;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the kernel and a scheduler, and names the tasks that the scheduler loses. If it returns nothing while
 * it holds a task, that is a bug for certain, and a panic. If it only keeps returning others, the task may be lost or
 * may be starving by design, so that is a notice. Internal: not part of the supported API.
 */
public final class SchedulerWatch implements Scheduler {
    /** A task is remarked on once it has been ready for this long, and for many rounds of all the ready tasks. */
    private static final long PATIENCE_NANOS = 2_000_000_000L;

    private static final int ROUNDS = 100;
    private static final int MOST_NAMED = 5;

    private final Scheduler policy;
    private final LongSupplier clock;
    private final Consumer<String> notices;
    private @Nullable Kernel kernel;
    private int held;
    private long turns;

    // The task that had been ready longest at the last look, unless it has been fetched since.
    private @Nullable TaskControlBlock oldest;
    private long lookedAt;
    private boolean remarked;

    public SchedulerWatch(Scheduler policy, LongSupplier clock, Consumer<String> notices) {
        this.policy = policy;
        this.clock = clock;
        this.notices = notices;
    }

    /** Names the kernel that was loaded with this scheduler, before it runs. */
    public void watch(Kernel loaded) {
        kernel = loaded;
    }

    @Override
    public void add(TaskControlBlock task) {
        held++;
        policy.add(task);
    }

    @Override
    public @Nullable TaskControlBlock fetch() {
        TaskControlBlock task = policy.fetch();
        if (task == null) {
            if (held > 0) {
                throw new IllegalStateException("the scheduler lost " + names(ready()) + ": fetch() returned null, but "
                        + (held == 1 ? "that task is" : "those tasks are") + " ready");
            }
            return null;
        }
        if (!remarked && ++turns >= (long) ROUNDS * held) {
            look();
        }
        leaves(task);
        return task;
    }

    @Override
    public void remove(TaskControlBlock task) {
        leaves(task);
        policy.remove(task);
    }

    @Override
    public int timeSlice(TaskControlBlock task) {
        return policy.timeSlice(task);
    }

    private void leaves(TaskControlBlock task) {
        held--;
        if (task.equals(oldest)) {
            oldest = null;
        }
    }

    private void look() {
        turns = 0;
        long now = clock.getAsLong();
        if (now - lookedAt < PATIENCE_NANOS) {
            return;
        }
        if (oldest != null) {
            remarked = true;
            notices.accept(oldest + " has been ready for over " + PATIENCE_NANOS / 1_000_000_000
                    + " s, and the scheduler keeps returning others: it is lost or starving");
        }
        oldest = ready().stream().findFirst().orElse(null);
        lookedAt = now;
    }

    private List<TaskControlBlock> ready() {
        return Queues.of(Objects.requireNonNull(kernel)).ready();
    }

    private static String names(List<TaskControlBlock> tasks) {
        String named = tasks.stream().limit(MOST_NAMED).map(String::valueOf).collect(Collectors.joining(", "));
        return tasks.size() > MOST_NAMED ? named + " and " + (tasks.size() - MOST_NAMED) + " more" : named;
    }
}
