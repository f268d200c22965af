package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Device;

/**
 * The core-local interruptor: the 10 MHz counter {@code mtime}, its comparator, and the software interrupt.
 *
 * <p>Time does not call in, so the machine calls {@link #update} when the {@link #deadline} comes. Reading the time
 * updates too: a guest never sees a time past the comparator without the interrupt pending.
 */
public final class Clint implements Device {
    public static final int FREQUENCY = 10_000_000;

    /** The deadline of a timer that is not going to fire. */
    public static final long NEVER = Long.MAX_VALUE;

    private static final long NANOS_PER_TICK = 1_000_000_000 / FREQUENCY;

    /** A timer set for later than this after boot, about 140 years, is as good as cancelled. So no clock overflows. */
    private static final long HORIZON = NEVER / NANOS_PER_TICK / 2;

    private static final long MSIP = 0;
    private static final long MTIMECMP = 0x4000;
    private static final long MTIME = 0xbff8;

    private final Clock clock;
    private final InterruptLine software;
    private final InterruptLine timer;
    private final Runnable onNewDeadline;

    private long msip;
    private long compare = -1;
    private long deadline = NEVER;
    /** What writes to {@code mtime} have added to the clock. */
    private long adjustment;

    public Clint(Clock clock, InterruptLine software, InterruptLine timer, Runnable onNewDeadline) {
        this.clock = clock;
        this.software = software;
        this.timer = timer;
        this.onNewDeadline = onNewDeadline;
    }

    /** {@code mtime}. */
    public long time() {
        long now = clock.nanos();
        update(now);
        return timeAt(now);
    }

    private void setCompare(long ticks) {
        compare = ticks;
        long now = clock.nanos();
        deadline = when(compare, now);
        timer.set(Long.compareUnsigned(timeAt(now), compare) >= 0);
        onNewDeadline.run();
    }

    /** When the timer will fire, by the clock, or {@link #NEVER} if it is cancelled or has fired. */
    public long deadline() {
        return deadline;
    }

    /** When, by the clock, {@code mtime} will reach {@code ticks}; {@link #NEVER} if it already had at {@code now}. */
    public long when(long ticks, long now) {
        long ahead = ticks - timeAt(now);
        boolean reached = Long.compareUnsigned(timeAt(now), ticks) >= 0;
        return reached || Long.compareUnsigned(ahead, Math.max(0, HORIZON - now / NANOS_PER_TICK)) > 0
                ? NEVER
                : (now / NANOS_PER_TICK + ahead) * NANOS_PER_TICK;
    }

    /** Fires the timer if its deadline has come. */
    public void update(long now) {
        if (now >= deadline) {
            deadline = NEVER;
            timer.set(true);
        }
    }

    private long timeAt(long now) {
        return now / NANOS_PER_TICK + adjustment;
    }

    @Override
    public boolean accepts(long offset, int size) {
        return size >= Integer.BYTES && offset % size == 0;
    }

    @Override
    public long read(long offset, int size) {
        long register = offset & -Long.BYTES;
        long value = 0;
        if (register == MSIP) {
            value = msip;
        } else if (register == MTIMECMP) {
            value = compare;
        } else if (register == MTIME) {
            value = time();
        }
        return (value >>> shift(offset)) & mask(size);
    }

    @Override
    public void write(long offset, int size, long value) {
        long register = offset & -Long.BYTES;
        if (offset == MSIP) {
            msip = value & 1;
            software.set(msip != 0);
        } else if (register == MTIMECMP) {
            setCompare(merge(compare, offset, size, value));
        } else if (register == MTIME) {
            long old = time();
            adjustment += merge(old, offset, size, value) - old;
            setCompare(compare);
        }
    }

    /** A 64-bit register after a write to the whole or to one half. */
    private static long merge(long old, long offset, int size, long value) {
        return (old & ~(mask(size) << shift(offset))) | ((value & mask(size)) << shift(offset));
    }

    private static int shift(long offset) {
        return (int) (offset % Long.BYTES) * Byte.SIZE;
    }

    private static long mask(int size) {
        return -1L >>> (Long.SIZE - size * Byte.SIZE);
    }
}
