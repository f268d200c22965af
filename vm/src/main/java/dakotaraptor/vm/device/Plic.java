package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Device;
import java.util.List;

/**
 * The platform-level interrupt controller. Hart n has context 2n for machine mode and 2n + 1 for supervisor mode.
 *
 * <p>As in QEMU, a source becomes pending each time that its device asks, and not because its line is still high at
 * completion: drivers written on QEMU may never acknowledge their device. A claim ends the request, and so does a line
 * that drops. The outputs are worked out afresh after every change.
 */
public final class Plic implements Device {
    /** Sources are numbered from 1 to this, so that a set of them fits a {@code long}. */
    public static final int LAST_SOURCE = 63;

    private static final int PRIORITY_MASK = 7;
    private static final long PENDING = 0x1000;
    private static final long ENABLE = 0x2000;
    private static final long ENABLE_STRIDE = 0x80;
    private static final long CONTEXT = 0x20_0000;
    private static final long CONTEXT_STRIDE = 0x1000;
    private static final long THRESHOLD = 0;
    private static final long CLAIM = 4;
    private static final long WORD = 0xffff_ffffL;

    private final byte[] priority = new byte[LAST_SOURCE + 1];
    private final Context[] contexts;
    private long pending;
    private long claimed;

    public Plic(InterruptLine machine, InterruptLine supervisor) {
        this(List.of(machine, supervisor));
    }

    /** A controller with a context for each output. */
    public Plic(List<InterruptLine> outputs) {
        contexts = new Context[outputs.size()];
        for (int i = 0; i < contexts.length; i++) {
            contexts[i] = new Context(outputs.get(i));
        }
    }

    /** The wire that a device raises to request interrupt {@code source}. */
    public InterruptLine line(int source) {
        long bit = 1L << source;
        return new InterruptLine() {
            @Override
            public void set(boolean level) {
                if (level != ((pending & bit) != 0)) {
                    pending ^= bit;
                    update();
                }
            }

            @Override
            public boolean isClaimed() {
                return (claimed & bit) != 0;
            }
        };
    }

    @Override
    public boolean accepts(long offset, int size) {
        return size == Integer.BYTES && offset % size == 0;
    }

    @Override
    public long read(long offset, int size) {
        if (offset < PENDING) {
            return offset / Integer.BYTES <= LAST_SOURCE ? priority[(int) offset / Integer.BYTES] : 0;
        }
        if (offset < ENABLE) {
            return word(pending, offset - PENDING);
        }
        for (int i = 0; i < contexts.length; i++) {
            Context context = contexts[i];
            long enable = offset - (ENABLE + i * ENABLE_STRIDE);
            long control = offset - (CONTEXT + i * CONTEXT_STRIDE);
            if (enable >= 0 && enable < Long.BYTES) {
                return word(context.enabled, enable);
            } else if (control == THRESHOLD) {
                return context.threshold;
            } else if (control == CLAIM) {
                return claim(context);
            }
        }
        return 0;
    }

    @Override
    public void write(long offset, int size, long value) {
        if (offset > 0 && offset / Integer.BYTES <= LAST_SOURCE) {
            priority[(int) offset / Integer.BYTES] = (byte) (value & PRIORITY_MASK);
        }
        for (int i = 0; i < contexts.length; i++) {
            Context context = contexts[i];
            long enable = offset - (ENABLE + i * ENABLE_STRIDE);
            long control = offset - (CONTEXT + i * CONTEXT_STRIDE);
            if (enable >= 0 && enable < Long.BYTES) {
                int shift = (int) enable * Byte.SIZE;
                context.enabled = ((context.enabled & ~(WORD << shift)) | ((value & WORD) << shift)) & ~1L;
            } else if (control == THRESHOLD) {
                context.threshold = (int) value & PRIORITY_MASK;
            } else if (control == CLAIM && (value & WORD) <= LAST_SOURCE) {
                claimed &= ~(1L << value & context.enabled);
            }
        }
        update();
    }

    private static long word(long sources, long offset) {
        return offset < Long.BYTES ? (sources >>> (offset * Byte.SIZE)) & WORD : 0;
    }

    private int claim(Context context) {
        int source = mostUrgent(context);
        if (source != 0) {
            pending &= ~(1L << source);
            claimed |= 1L << source;
            update();
        }
        return source;
    }

    /** The pending, enabled source of highest priority above the threshold, the lowest-numbered of equals; or 0. */
    private int mostUrgent(Context context) {
        int best = 0;
        int toBeat = context.threshold;
        for (long rest = pending & ~claimed & context.enabled; rest != 0; rest &= rest - 1) {
            int source = Long.numberOfTrailingZeros(rest);
            if (priority[source] > toBeat) {
                best = source;
                toBeat = priority[source];
            }
        }
        return best;
    }

    private void update() {
        for (Context context : contexts) {
            boolean level = mostUrgent(context) != 0;
            if (level != context.level) {
                context.level = level;
                context.output.set(level);
            }
        }
    }

    private static final class Context {
        final InterruptLine output;
        boolean level;
        long enabled;
        int threshold;

        Context(InterruptLine output) {
            this.output = output;
        }
    }
}
