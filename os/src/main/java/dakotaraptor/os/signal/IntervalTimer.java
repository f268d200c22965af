package dakotaraptor.os.signal;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Waiter;
import dakotaraptor.os.task.Timer;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Goes off when a clock reaches a deadline, and again at an interval. It waits in an alarm, as a sleeper does. */
public final class IntervalTimer implements Waiter {
    /** The least time from going off to the next look at the clock, so that the program gets to run in between. */
    private static final long LEAST_NANOS = 100_000;

    private final Timer timer;
    private final LongSupplier clock;
    private final LongConsumer action;
    private @Nullable Blocker alarm;
    private long deadline;
    private long interval;

    /** {@code clock} is in nanoseconds, and no faster than real time. {@code action} gets the count of expiries. */
    public IntervalTimer(Timer timer, LongSupplier clock, LongConsumer action) {
        this.timer = timer;
        this.clock = clock;
        this.action = action;
    }

    public void start(long newDeadline, long newInterval) {
        cancel();
        deadline = newDeadline;
        interval = newInterval;
        arm(0);
    }

    public void cancel() {
        if (alarm != null) {
            alarm.remove(this);
            alarm = null;
        }
    }

    /** Whether it is running, and is to go off within the longest sleep that ends. */
    public boolean isDue() {
        return alarm != null && alarm.wokenBy() == Blocker.WokenBy.TIME;
    }

    /** How long it has to go, which is 0 only if it is not running. */
    public long remaining() {
        return alarm == null ? 0 : Math.max(1, deadline - clock.getAsLong());
    }

    public long interval() {
        return alarm == null ? 0 : interval;
    }

    @Override
    public void wakeUp() {
        alarm = null;
        long late = clock.getAsLong() - deadline;
        long expiries = late < 0 ? 0 : 1 + (interval == 0 ? 0 : late / interval);
        if (late < 0 || interval > 0) {
            deadline += expiries * interval;
            arm(LEAST_NANOS);
        }
        if (expiries > 0) {
            action.accept(expiries);
        }
    }

    @Override
    public String label() {
        return "a timer";
    }

    private void arm(long soonest) {
        long wait = Math.max(soonest, deadline - clock.getAsLong());
        alarm = timer.alarmAt(timer.nanos() + wait);
        alarm.add(this);
    }
}
