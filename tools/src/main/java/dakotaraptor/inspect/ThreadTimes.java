package dakotaraptor.inspect;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskStatus;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How long each user thread ran, waited in the ready queue and was blocked, by the guest's clock. The three add up to
 * its turnaround time. Internal: not part of the supported API.
 */
public final class ThreadTimes implements KernelEvents {
    /** Later threads count only towards the mean. */
    private static final int MOST_ROWS = 1000;

    private static final List<TaskStatus> COLUMNS = List.of(TaskStatus.RUNNING, TaskStatus.READY, TaskStatus.BLOCKED);

    private final LongSupplier clock;
    private final IdentityHashMap<TaskControlBlock, Account> alive = new IdentityHashMap<>();
    private final List<Account> rows = new ArrayList<>();
    private final long[] totals = new long[TaskStatus.values().length];
    private long threads;

    private static final class Account {
        final long[] nanos = new long[TaskStatus.values().length];
        TaskStatus status = TaskStatus.READY;
        String name = "";
        long since;
    }

    public ThreadTimes(LongSupplier clock) {
        this.clock = clock;
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        if (!task.isKernelThread()) {
            Account account = new Account();
            account.since = clock.getAsLong();
            alive.put(task, account);
            if (threads++ < MOST_ROWS) {
                rows.add(account);
            }
        }
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        becomes(task, TaskStatus.RUNNING);
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        becomes(task, task.status());
    }

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        becomes(task, TaskStatus.READY);
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        becomes(task, TaskStatus.READY);
        Account account = alive.remove(task);
        if (account != null) {
            account.name = task.process().pid() + "." + task.tid() + " "
                    + task.process().name();
        }
    }

    /** Ends the accounts that are still open, and gives a row for each thread, in the order of their creation. */
    public String table() {
        List.copyOf(alive.keySet()).forEach(this::taskExited);
        if (threads == 0) {
            return "";
        }
        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%-28s%12s%12s%12s%12s\n",
                "thread, in ms",
                "running",
                "waiting",
                "blocked",
                "turnaround"));
        rows.forEach(account -> text.append(row(account.name, account.nanos, 1)));
        return text + row("mean of " + threads, totals, threads);
    }

    @SuppressWarnings("EnumOrdinal") // An array is what a context switch can afford.
    private void becomes(TaskControlBlock task, TaskStatus status) {
        Account account = alive.get(task);
        if (account != null) {
            long now = clock.getAsLong();
            account.nanos[account.status.ordinal()] += now - account.since;
            totals[account.status.ordinal()] += now - account.since;
            account.status = status;
            account.since = now;
        }
    }

    @SuppressWarnings("EnumOrdinal")
    private static String row(String name, long[] nanos, long count) {
        StringBuilder text = new StringBuilder(String.format(Locale.ROOT, "%-28.28s", name));
        long turnaround = 0;
        for (TaskStatus column : COLUMNS) {
            text.append(millis(nanos[column.ordinal()] / count));
            turnaround += nanos[column.ordinal()];
        }
        return text + millis(turnaround / count) + "\n";
    }

    private static String millis(long nanos) {
        return String.format(Locale.ROOT, "%12.3f", nanos / 1e6);
    }
}
