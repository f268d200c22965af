package dakotaraptor.os.task;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs tasks in the order they became ready. With a time slice that is round-robin, and without one it is FIFO. */
final class QueueScheduler implements Scheduler {
    private final Set<TaskControlBlock> readyQueue = new LinkedHashSet<>();
    private final int timeSlice;

    QueueScheduler(int timeSlice) {
        this.timeSlice = timeSlice;
    }

    @Override
    public void add(TaskControlBlock task) {
        readyQueue.add(task);
    }

    @Override
    public @Nullable TaskControlBlock fetch() {
        Iterator<TaskControlBlock> oldest = readyQueue.iterator();
        if (!oldest.hasNext()) {
            return null;
        }
        TaskControlBlock task = oldest.next();
        oldest.remove();
        return task;
    }

    @Override
    public void remove(TaskControlBlock task) {
        readyQueue.remove(task);
    }

    @Override
    public int timeSlice(TaskControlBlock task) {
        return timeSlice;
    }
}
