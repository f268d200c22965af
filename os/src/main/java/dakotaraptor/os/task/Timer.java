package dakotaraptor.os.task;

import dakotaraptor.os.arch.Sbi;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.os.sync.Waiter;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Csr;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Time: the scheduler's tick and the sleepers, which share the hart's one timer. The tick stops while the machine is
 * idle, so with no sleeper nothing wakes it.
 */
public final class Timer {
    private static final long CYCLES_PER_MILLI = 10_000;
    private static final long NANOS_PER_CYCLE = 100;
    private static final long TICK = 10 * CYCLES_PER_MILLI;
    private static final long NEVER = Long.MAX_VALUE;

    private final Hardware hardware;
    private final NavigableMap<Alarm, Waiter> sleepers = new TreeMap<>();
    private long alarmsMade;
    private long nextTick = NEVER;
    private long ticks;

    public Timer(Hardware hardware) {
        this.hardware = hardware;
    }

    /** Milliseconds since boot. */
    public long millis() {
        return now() / CYCLES_PER_MILLI;
    }

    /** Nanoseconds since boot. */
    public long nanos() {
        return now() * NANOS_PER_CYCLE;
    }

    public long ticks() {
        return ticks;
    }

    /** What one task blocks in to sleep for {@code millis}. */
    public Blocker alarm(long millis) {
        return new Alarm(now() + millis * CYCLES_PER_MILLI, alarmsMade++);
    }

    /** What one waiter blocks in until {@link #nanos} has reached {@code deadline}, if that ever comes. */
    public Blocker alarmAt(long deadline) {
        if ((deadline - nanos()) / (NANOS_PER_CYCLE * CYCLES_PER_MILLI) > Limits.SLEEP_MILLIS) {
            return new WaitQueue(Blocker.WokenBy.NOBODY, () -> "an endless sleep to end");
        }
        return new Alarm((deadline + NANOS_PER_CYCLE - 1) / NANOS_PER_CYCLE, alarmsMade++);
    }

    public int sleepers() {
        return sleepers.size();
    }

    /** Wakes the sleepers whose time has come, and returns whether the interrupt was also a tick. */
    public boolean handleInterrupt() {
        long now = now();
        while (!sleepers.isEmpty() && sleepers.firstKey().deadline <= now) {
            sleepers.pollFirstEntry().getValue().wakeUp();
        }
        boolean ticked = nextTick <= now;
        if (ticked) {
            ticks++;
            // Keep the beat, but do not make up for ticks that were missed altogether.
            nextTick = now + TICK - (now - nextTick) % TICK;
        }
        setNextTrigger();
        return ticked;
    }

    void startTicking() {
        if (nextTick == NEVER) {
            nextTick = now() + TICK;
            setNextTrigger();
        }
    }

    public void stopTicking() {
        nextTick = NEVER;
        setNextTrigger();
    }

    private long now() {
        return hardware.csr(Csr.TIME);
    }

    private void setNextTrigger() {
        long next = sleepers.isEmpty() ? nextTick : Math.min(nextTick, sleepers.firstKey().deadline);
        Sbi.setTimer(hardware, next == NEVER ? -1 : next);
    }

    private final class Alarm implements Blocker, Comparable<Alarm> {
        private final long deadline;
        private final long order;

        Alarm(long deadline, long order) {
            this.deadline = deadline;
            this.order = order;
        }

        @Override
        public void add(Waiter waiter) {
            sleepers.put(this, waiter);
            setNextTrigger();
        }

        @Override
        public void remove(Waiter waiter) {
            sleepers.remove(this);
        }

        @Override
        public WokenBy wokenBy() {
            return WokenBy.TIME;
        }

        @Override
        public long deadline() {
            return deadline * NANOS_PER_CYCLE;
        }

        @Override
        public String describe() {
            return "the clock to reach " + deadline / CYCLES_PER_MILLI + " ms";
        }

        @Override
        public int compareTo(Alarm other) {
            return deadline != other.deadline
                    ? Long.compare(deadline, other.deadline)
                    : Long.compare(order, other.order);
        }
    }
}
