package dakotaraptor.os.task;

import org.jspecify.annotations.Nullable;

/**
 * The scheduling policy: it holds the ready tasks and says which runs next, and for how long. To add one, implement
 * this and name it in {@link Schedulers}.
 */
public interface Scheduler {
    /** The time slice of a task that the timer never preempts. */
    int UNLIMITED = 0;

    /** The task has become ready: it is new, was woken, yielded or was preempted. */
    void add(TaskControlBlock task);

    /** Takes the task to run next out of the ready ones, or returns null if there are none. */
    @Nullable
    TaskControlBlock fetch();

    /** Forgets a ready task that has been killed. */
    void remove(TaskControlBlock task);

    /** How many ticks of 10 ms the task just fetched may run before it is preempted, or {@link #UNLIMITED}. */
    int timeSlice(TaskControlBlock task);
}
