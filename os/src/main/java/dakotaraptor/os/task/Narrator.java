package dakotaraptor.os.task;

import dakotaraptor.os.sync.Blocker;
import java.util.List;

/**
 * Words the kernel's reports of faults and deadlocks. The kernel knows only a program's symbols, so a watcher that
 * knows its source may implement this too, and is then asked instead. It is internal, and may change in any release.
 */
public interface Narrator {
    Narrator BY_SYMBOLS = new Narrator() {};

    /** The instruction at {@code pc} as a function and an offset, or else as its address. */
    default String symbolAt(TaskControlBlock task, long pc) {
        return task.process().executable().symbols().describe(pc);
    }

    /** The lines that follow the report of a fault at {@code pc}. */
    default List<String> whereIs(TaskControlBlock task, long pc) {
        return List.of();
    }

    /** How the report of a fault ends: where it was, in which thread, and those lines. */
    default String place(TaskControlBlock task, long pc) {
        String address = "0x" + Long.toHexString(pc);
        String symbol = symbolAt(task, pc);
        StringBuilder lines = new StringBuilder("at pc " + address);
        lines.append(symbol.equals(address) ? "" : " (" + symbol + ")").append(" in " + task);
        whereIs(task, pc).forEach(line -> lines.append("\n[kernel]   ").append(line));
        return lines.toString();
    }

    /** The lines for one thread of a deadlock, which is blocked in or polls for {@code wait}. */
    default List<String> waiting(TaskControlBlock task, Blocker wait) {
        String where = symbolAt(task, task.trapCx().sepc());
        String what = wait.describe() + (task.blocker() == null ? " (polling)" : "");
        return List.of(task.label() + " at " + where + " waits for " + what);
    }
}
