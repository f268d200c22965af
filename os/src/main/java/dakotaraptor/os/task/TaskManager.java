package dakotaraptor.os.task;

import dakotaraptor.os.sync.Blocker;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Moves tasks in and out of the ready queue. The order of that queue is the {@link Scheduler}'s business. */
public final class TaskManager {
    final KernelEvents events;

    private final Scheduler scheduler;
    private long arrivals;
    private int readyTasks;

    public TaskManager(Scheduler scheduler, KernelEvents events) {
        this.scheduler = scheduler;
        this.events = events;
    }

    /** How many tasks the scheduler has been given and not yet returned. */
    public int readyTasks() {
        return readyTasks;
    }

    void addNewTask(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        events.taskCreated(task, creator);
        addTask(task);
    }

    void addTask(TaskControlBlock task) {
        task.status = TaskStatus.READY;
        task.queuedAt = arrivals++;
        readyTasks++;
        scheduler.add(task);
    }

    void blockTask(TaskControlBlock task, Blocker blocker) {
        task.status = TaskStatus.BLOCKED;
        task.queuedAt = arrivals++;
        task.blocker = blocker;
        blocker.add(task);
    }

    /** Makes ready a task that its blocker has just let go. */
    void wakeupTask(TaskControlBlock task) {
        Blocker blocker = Objects.requireNonNull(task.blocker, "the task is not blocked");
        task.blocker = null;
        addTask(task);
        events.woken(task, blocker);
    }

    /** Takes the next task to run, with a fresh time slice. */
    @Nullable
    TaskControlBlock fetchTask() {
        TaskControlBlock task = scheduler.fetch();
        if (task != null) {
            if (task.status != TaskStatus.READY) {
                throw new IllegalStateException("the scheduler chose " + task + ", which is " + task.status);
            }
            readyTasks--;
            task.status = TaskStatus.RUNNING;
            task.timeSlice = scheduler.timeSlice(task);
            task.needResched = false;
            task.runs++;
        }
        return task;
    }

    /** Takes a dying task out of whichever queue holds it. */
    void removeTask(TaskControlBlock task) {
        if (task.status == TaskStatus.READY) {
            readyTasks--;
            scheduler.remove(task);
        } else if (task.blocker != null) {
            task.blocker.remove(task);
            task.blocker = null;
        }
    }
}
