package dakotaraptor.vm.cpu;

import java.util.SplittableRandom;

/**
 * Draws who has the next turn, and for how long.
 *
 * <p>A race shows only if a turn ends inside it, but every change of hart costs as much as hundreds of instructions.
 * So lengths are spread over all magnitudes alike. They start out very short and grow, and start over when a hart
 * wakes, since that is when two harts set out on the same work.
 */
final class Dice {
    // Lengths are powers of two, give or take. These are exponents.
    private static final int FIRST_REACH = 4;
    private static final int FINE_REACH = 14;
    private static final int COARSE_FLOOR = 13;
    private static final int COARSE_REACH = 17;

    private static final int TURNS_PER_DOUBLING = 4;

    /** Starting over is rationed: this many times at first, and once more for every so many instructions. */
    private static final int FIRST_RESTARTS = 64;

    private static final int INSTRUCTIONS_PER_RESTART = 1 << 18;

    private final SplittableRandom random;
    private final boolean fine;
    private long turns;
    private long restarts;

    /** Unless they are to be {@code fine}, all turns are long, which is faster. */
    Dice(long seed, boolean fine) {
        random = new SplittableRandom(seed);
        this.fine = fine;
    }

    /** One of a set of harts that is not empty. */
    int pick(int harts) {
        int rest = harts;
        for (int skip = below(Integer.bitCount(harts)); skip > 0; skip--) {
            rest &= rest - 1;
        }
        return Integer.numberOfTrailingZeros(rest);
    }

    /** The length of a turn, in instructions. */
    int length() {
        int exponent = fine
                ? below((int) Math.min(FINE_REACH, FIRST_REACH + turns++ / TURNS_PER_DOUBLING))
                : COARSE_FLOOR + below(COARSE_REACH - COARSE_FLOOR);
        return (1 << exponent) + below(1 << exponent);
    }

    /** A hart has woken, with so many instructions executed by all. */
    void woke(long executed) {
        if (restarts < FIRST_RESTARTS + executed / INSTRUCTIONS_PER_RESTART) {
            restarts++;
            turns = 0;
        }
    }

    /** From {@code nextLong} alone, which is the same in every JDK. */
    private int below(int bound) {
        return (int) (((random.nextLong() >>> Integer.SIZE) * bound) >>> Integer.SIZE);
    }
}
