package dakotaraptor.vm.board;

import java.util.function.LongSupplier;

/**
 * Notices a guest that does nothing but ask an empty UART for input, as RustSBI does under the book's shell. Such a
 * guest is idle without saying so. A loop with room for other work between its polls does not count.
 */
final class UartPollWatch {
    private static final int TIGHT_LOOP_INSTRUCTIONS = 8;
    private static final int POLLS_THAT_MEAN_IDLE = 1000;

    private final LongSupplier executed;
    private long polledAt;
    private long streak;

    /** {@code executed} counts the hart's instructions. */
    UartPollWatch(LongSupplier executed) {
        this.executed = executed;
    }

    void polled() {
        streak = hasJustPolled() ? streak + 1 : 0;
        polledAt = executed.getAsLong();
    }

    /** A guest that prints polls just as tightly, but for the transmitter. */
    void sent() {
        streak = 0;
    }

    boolean isSpinning() {
        return streak >= POLLS_THAT_MEAN_IDLE && hasJustPolled();
    }

    private boolean hasJustPolled() {
        return executed.getAsLong() - polledAt <= TIGHT_LOOP_INSTRUCTIONS;
    }
}
