package dakotaraptor.vm.board;

import dakotaraptor.vm.cpu.Hart;

/**
 * Decides how many instructions the hart runs before the machine next looks at the host: at the clock, the console
 * and the mailbox. The hart can only count instructions, and their speed varies a thousandfold, so each slice is sized
 * by the speed of the one before. Where a slice ends is invisible to a guest on the virtual clock.
 */
final class Pacer {
    /** The host time that a slice aims at when no timer is due sooner. */
    private static final long SLICE_NANOS = 2_000_000;

    private static final long MIN_SLICE = 500;

    /** Bounds how late a timer can be when fast code gives way to slow code within a slice. */
    private static final long MAX_SLICE = 2_000_000;

    /** An interrupt often leads to other code, of unknown speed. */
    private static final long FIRST_SLICE = 100_000;

    private static final int CHORES_PER_LOOK = 32;

    private final Hart hart;
    private long fullSlice = FIRST_SLICE;
    private long startedAt;
    private long startCount;
    private long dueAt;
    private int chores;

    Pacer(Hart hart) {
        this.hart = hart;
    }

    /** Starts a slice that should end within so many of the host's nanoseconds, and returns its limit. */
    long limit(long withinNanos) {
        long nanos = Math.max(0, Math.min(withinNanos, SLICE_NANOS));
        startedAt = System.nanoTime();
        startCount = hart.executed();
        dueAt = startedAt + nanos;
        return startCount + Math.max(MIN_SLICE, fullSlice * nanos / SLICE_NANOS);
    }

    /** Ends the slice and learns from it. Returns the host's time. */
    long finish() {
        long now = System.nanoTime();
        long executed = hart.executed() - startCount;
        if (executed >= MIN_SLICE || now - startedAt > SLICE_NANOS) {
            long measured = executed * SLICE_NANOS / Math.max(1, now - startedAt);
            fullSlice = Math.max(MIN_SLICE, Math.min(measured, Math.min(2 * fullSlice, MAX_SLICE)));
        }
        return now;
    }

    void timerFired() {
        fullSlice = Math.min(fullSlice, FIRST_SLICE);
    }

    /** Notes work that takes time but counts as no instructions, and ends a slice that such work has made overdue. */
    void chore() {
        if (++chores % CHORES_PER_LOOK == 0 && System.nanoTime() - dueAt > 0) {
            hart.endRun();
        }
    }
}
