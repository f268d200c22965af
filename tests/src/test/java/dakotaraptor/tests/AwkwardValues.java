package dakotaraptor.tests;

import java.util.Random;

/** Random register values that crowd around the places where arithmetic changes its behaviour. */
final class AwkwardValues {
    private final Random random;

    AwkwardValues(Random random) {
        this.random = random;
    }

    long integer() {
        long magnitude = switch (random.nextInt(5)) {
            case 0 -> random.nextInt(3);
            case 1 -> (1L << oneOf(24, 31, 32, 53, 63)) + random.nextInt(3) - 1;
            case 2 -> (1L << random.nextInt(64)) + random.nextInt(3) - 1;
            case 3 -> random.nextLong() >>> random.nextInt(64);
            default -> random.nextLong();
        };
        return random.nextBoolean() ? magnitude : -magnitude;
    }

    long boxedSingle() {
        return 0xffff_ffff_0000_0000L | floating(8, 23);
    }

    long doublePrecision() {
        return floating(11, 52);
    }

    /** Zeroes, subnormals, infinities, both kinds of NaN, ties, and the bounds of the integers and of singles. */
    private long floating(int exponentBits, int fractionBits) {
        int top = (1 << exponentBits) - 1;
        int bias = top / 2;
        long exponent = switch (random.nextInt(8)) {
            case 0 -> oneOf(0, 0, 1, 2);
            case 1 -> oneOf(top, top, top - 1, top - 2);
            case 2 -> bias + oneOf(23, 24, 30, 31, 32, 52, 53, 62, 63, 64);
            case 3 -> Math.max(0, bias + oneOf(-150, -149, -127, -126, 127, 128, -fractionBits - 1));
            case 4 -> random.nextInt(top);
            default -> bias + random.nextInt(7) - 3;
        };
        long ones = (1L << fractionBits) - 1;
        long fraction = switch (random.nextInt(7)) {
            case 0, 1 -> 0;
            case 2 -> ones - random.nextInt(2);
            case 3 -> 1L << oneOf(0, fractionBits - 1, random.nextInt(fractionBits));
            case 4 -> (random.nextLong() << random.nextInt(fractionBits)) & ones;
            default -> random.nextLong() & ones;
        };
        return ((long) random.nextInt(2) << (exponentBits + fractionBits)) | (exponent << fractionBits) | fraction;
    }

    private int oneOf(int... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
