package dakotaraptor.inspect;

import dakotaraptor.inspect.model.Queues;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/** The monitor's view of processes, threads and their queues. */
final class TaskListing {
    /** A chain of forks can be thousands deep; below this level the tree stops indenting. */
    private static final int DEEPEST_INDENT = 20;

    private final Kernel kernel;

    TaskListing(Kernel kernel) {
        this.kernel = kernel;
    }

    String tree() {
        record Node(ProcessControlBlock process, int depth) {}
        StringBuilder text = new StringBuilder();
        for (TaskControlBlock task : kernel.kernelThreads().all()) {
            text.append(describe(task));
        }
        Deque<Node> toShow = new ArrayDeque<>();
        for (ProcessControlBlock process : kernel.processes().all()) {
            if (process.parent() == null) {
                toShow.add(new Node(process, 0));
            }
        }
        while (!toShow.isEmpty()) {
            Node node = toShow.pop();
            String indent = "    ".repeat(Math.min(node.depth(), DEEPEST_INDENT));
            text.append(indent).append(node.process()).append('\n');
            for (TaskControlBlock task : node.process().tasks()) {
                text.append(indent).append("  - ").append(describe(task));
            }
            List<ProcessControlBlock> children = new ArrayList<>(node.process().children());
            for (int i = children.size() - 1; i >= 0; i--) {
                toShow.push(new Node(children.get(i), node.depth() + 1));
            }
        }
        return text.toString();
    }

    /** Every queue that holds a task, each in the order its tasks joined it. */
    String queues() {
        Queues queues = Queues.of(kernel);
        TaskControlBlock running = queues.running();
        StringBuilder text = new StringBuilder("running: " + (running == null ? "the idle flow" : running) + "\n");
        list(text, "ready", queues.ready());
        queues.waiting().forEach((blocker, waiters) -> list(text, "waiting for " + blocker.describe(), waiters));
        return text.toString();
    }

    private static void list(StringBuilder text, String title, List<TaskControlBlock> tasks) {
        text.append(title).append(tasks.isEmpty() ? ": none\n" : ":\n");
        for (TaskControlBlock task : tasks) {
            text.append("  ").append(task).append('\n');
        }
    }

    private static String describe(TaskControlBlock task) {
        if (task.hasExited()) {
            return "thread " + task.tid() + ": exited with code " + task.exitCode() + "\n";
        }
        Blocker blocker = task.blocker();
        String state =
                blocker == null ? task.status().name().toLowerCase(Locale.ROOT) : "waits for " + blocker.describe();
        return task.label() + ": " + state + " (runs " + task.runs() + ", kernel stack "
                + task.kstack().id() + ")\n";
    }
}
