package dakotaraptor.inspect.model;

import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where every task is: on the processor, in the ready queue, or in a blocker. Each list is in the order in which its
 * tasks joined it.
 *
 * @param running null in the idle flow
 */
public record Queues(
        @Nullable TaskControlBlock running,
        List<TaskControlBlock> ready,
        Map<Blocker, List<TaskControlBlock>> waiting) {
    public static Queues of(Kernel kernel) {
        List<TaskControlBlock> tasks = allTasks(kernel);
        tasks.sort(Comparator.comparingLong(TaskControlBlock::queuedAt));
        List<TaskControlBlock> ready = new ArrayList<>();
        Map<Blocker, List<TaskControlBlock>> waiting = new LinkedHashMap<>();
        for (TaskControlBlock task : tasks) {
            Blocker blocker = task.blocker();
            if (blocker != null) {
                waiting.computeIfAbsent(blocker, unused -> new ArrayList<>()).add(task);
            } else if (task.status() == TaskStatus.READY) {
                ready.add(task);
            }
        }
        return new Queues(kernel.processor().current(), ready, waiting);
    }

    /** The kernel's threads and then those of every process, in a list that the caller may change. */
    static List<TaskControlBlock> allTasks(Kernel kernel) {
        List<TaskControlBlock> tasks = kernel.kernelThreads().all();
        tasks.addAll(kernel.processes().allThreads());
        return tasks;
    }
}
