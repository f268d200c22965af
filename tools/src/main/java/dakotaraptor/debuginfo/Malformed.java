package dakotaraptor.debuginfo;

import java.util.function.Supplier;

/** What is being read makes no sense. It never leaves this package: the answer is then given without that part. */
final class Malformed extends RuntimeException {
    private static final long serialVersionUID = 1;

    Malformed() {
        super(null, null, false, false);
    }

    static void unless(boolean sensible) {
        if (!sensible) {
            throw new Malformed();
        }
    }

    /** What {@code reading} gives, or {@code otherwise} if it meets damage. */
    static <T> T orElse(Supplier<T> reading, T otherwise) {
        try {
            return reading.get();
        } catch (Malformed damage) {
            return otherwise;
        }
    }

    /** Reads as far as the first damage. What {@code reading} has gathered by then stands. */
    static void salvage(Runnable reading) {
        orElse(
                () -> {
                    reading.run();
                    return true;
                },
                false);
    }
}
