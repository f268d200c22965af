package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Device;
import java.util.List;

/**
 * The core-local interruptor: the 10 MHz counter {@code mtime}, and each hart's comparator and software interrupt.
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

    // The registers msip, of 4 bytes each, come first.
    private static final long MTIMECMP = 0x4000;
    private static final long MTIME = 0xbff8;

    private final Clock clock;
    private final Port[] ports;
    private final Runnable onNewDeadline;

    /** The earliest of the ports' deadlines. */
    private long deadline = NEVER;

    /** What writes to {@code mtime} have added to the clock. */
    private long adjustment;

    public Clint(Clock clock, InterruptLine software, InterruptLine timer, Runnable onNewDeadline) {
        this(clock, List.of(software), List.of(timer), onNewDeadline);
    }

    /** Each list has a line for every hart. */
    public Clint(Clock clock, List<InterruptLine> software, List<InterruptLine> timers, Runnable onNewDeadline) {
        this.clock = clock;
        this.onNewDeadline = onNewDeadline;
        ports = new Port[timers.size()];
        for (int hart = 0; hart < ports.length; hart++) {
            ports[hart] = new Port(software.get(hart), timers.get(hart));
        }
    }

    /** {@code mtime}. */
    public long time() {
        long now = clock.nanos();
        update(now);
        return timeAt(now);
    }

    private void rearm() {
        long now = clock.nanos();
        deadline = NEVER;
        for (Port port : ports) {
            port.deadline = when(port.compare, now);
            port.timer.set(Long.compareUnsigned(timeAt(now), port.compare) >= 0);
            deadline = Math.min(deadline, port.deadline);
        }
        onNewDeadline.run();
    }

    /** When the next timer will fire, by the clock, or {@link #NEVER} if all are cancelled or have fired. */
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

    /** Fires the timers whose deadlines have come. */
    public void update(long now) {
        if (now < deadline) {
            return;
        }
        deadline = NEVER;
        for (Port port : ports) {
            if (now >= port.deadline) {
                port.deadline = NEVER;
                port.timer.set(true);
            }
            deadline = Math.min(deadline, port.deadline);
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
        if (offset < MTIMECMP) {
            long hart = offset / Integer.BYTES;
            return hart < ports.length ? ports[(int) hart].msip : 0;
        }
        long hart = (offset - MTIMECMP) / Long.BYTES;
        long value = 0;
        if (hart < ports.length) {
            value = ports[(int) hart].compare;
        } else if ((offset & -Long.BYTES) == MTIME) {
            value = time();
        }
        return (value >>> shift(offset)) & mask(size);
    }

    @Override
    public void write(long offset, int size, long value) {
        long hart = offset < MTIMECMP ? offset / Integer.BYTES : (offset - MTIMECMP) / Long.BYTES;
        if (hart < ports.length && offset < MTIMECMP) {
            Port port = ports[(int) hart];
            port.msip = value & 1;
            port.software.set(port.msip != 0);
        } else if (hart < ports.length) {
            Port port = ports[(int) hart];
            port.compare = merge(port.compare, offset, size, value);
            rearm();
        } else if ((offset & -Long.BYTES) == MTIME) {
            long old = time();
            adjustment += merge(old, offset, size, value) - old;
            rearm();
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

    /** One hart's registers and lines. */
    private static final class Port {
        final InterruptLine software;
        final InterruptLine timer;
        long msip;
        long compare = -1;
        long deadline = NEVER;

        Port(InterruptLine software, InterruptLine timer) {
            this.software = software;
            this.timer = timer;
        }
    }
}
