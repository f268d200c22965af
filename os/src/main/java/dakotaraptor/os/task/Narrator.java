package dakotaraptor.os.task;

import dakotaraptor.os.sync.Blocker;
import java.util.List;

/**
 * Words the kernel's reports of faults and deadlocks. The kernel knows only a program's symbols, so a watcher that
 * knows its source may implement this too, and is then asked instead. It is internal, and may change in any release.
 */
public interface Narrator {
    Narrator BY_SYMBOLS = new Narrator() {};

    /** The lines that follow the report of a fault at {@code pc}. */
    default List<String> whereIs(TaskControlBlock task, long pc) {
        return List.of();
    }

    /** Those lines as the kernel prints them, each after a line break. */
    default String below(TaskControlBlock task, long pc) {
        StringBuilder lines = new StringBuilder();
        whereIs(task, pc).forEach(line -> lines.append("\n[kernel]   ").append(line));
        return lines.toString();
    }

    /** The lines for one thread of a deadlock, which is blocked in or polls for {@code wait}. */
    default List<String> waiting(TaskControlBlock task, Blocker wait) {
        String where =
                task.process().executable().symbols().describe(task.trapCx().sepc());
        String what = wait.describe() + (task.blocker() == null ? " (polling)" : "");
        return List.of(task.label() + " at " + where + " waits for " + what);
    }
}
