package dakotaraptor.explore.search;

import java.util.SplittableRandom;

/** Random numbers for when the right scale is not known. */
final class Dice {
    private Dice() {}

    /** A number below {@code bound}, about as likely to be 0 as to be 1 or 2, or 3 to 6, and so on. */
    static int skewed(SplittableRandom random, int bound) {
        return Math.min(bound, (int) StrictMath.pow(bound + 1.0, random.nextDouble())) - 1;
    }

    /** A number below {@code bound}: near the start, near the end or anywhere, a third of the time each. */
    static int nearEnds(SplittableRandom random, int bound) {
        return switch (random.nextInt(3)) {
            case 0 -> skewed(random, bound);
            case 1 -> bound - 1 - skewed(random, bound);
            default -> random.nextInt(bound);
        };
    }
}
