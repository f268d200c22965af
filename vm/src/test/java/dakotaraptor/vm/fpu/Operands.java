package dakotaraptor.vm.fpu;

import java.util.Random;

/** Seeded operands that crowd where arithmetic goes wrong: ties, cancellation, and both ends of the range. */
final class Operands {
    private final Oracle format;
    private final Random random;

    Operands(Oracle format, long seed) {
        this.format = format;
        random = new Random(seed);
    }

    /** Three operands. Often the second is chosen to put the result on an edge, and the third to cancel a product. */
    long[] triple() {
        long a = any();
        long b = switch (random.nextInt(6)) {
            case 0 -> near(format.value(a));
            case 1 -> near(edge() / format.value(a));
            case 2 -> near(format.value(a) / edge());
            case 3 -> near(Math.scalb(format.value(a), random.nextInt(-70, 70)));
            default -> any();
        };
        double product = format.value(a) * format.value(b);
        long c = switch (random.nextInt(3)) {
            case 0 -> near(product);
            case 1 -> near(Math.scalb(product, random.nextInt(-135, 135)));
            default -> any();
        };
        return new long[] {a, b, c};
    }

    long integer() {
        long bits = pattern() >>> random.nextInt(Long.SIZE);
        return random.nextBoolean() ? bits : -bits;
    }

    private long any() {
        return switch (random.nextInt(12)) {
            case 0 -> random.nextLong();
            case 1 -> near(random.nextBoolean() ? 0 : Double.POSITIVE_INFINITY);
            case 2 -> near(edge());
            case 3 -> near(random.nextInt(64) / 4.0);
            case 4 ->
                near(Math.scalb(1.0, 31 + 32 * random.nextInt(2) + random.nextInt(2)) + random.nextInt(-4, 4) / 4.0);
            case 5, 6 -> scaled(random.nextInt(format.minExponent - format.precision, format.maxExponent + 1));
            case 7 -> scaled(Math.getExponent(edge()) + random.nextInt(-format.precision, 2 * format.precision));
            default -> scaled(random.nextInt(-66, 66));
        };
    }

    /** Where a result of either format overflows or underflows. */
    private double edge() {
        Oracle of = random.nextInt(3) == 0 ? Oracle.SINGLE : format;
        return switch (random.nextInt(3)) {
            case 0 -> Math.scalb(1.0, of.minExponent);
            case 1 -> Math.scalb(1.0, of.minExponent - of.precision + 1);
            default -> Math.scalb(2 - Math.scalb(1.0, 1 - of.precision), of.maxExponent);
        };
    }

    private long scaled(int exponent) {
        return near(Math.scalb(1 + (pattern() >>> 12) * 0x1p-52, exponent));
    }

    /** The value itself or a neighbour, with either sign. The neighbours of zero and infinity include the NaNs. */
    private long near(double value) {
        long register = format.register(value) + (random.nextBoolean() ? 0 : random.nextInt(-2, 3));
        return random.nextBoolean() ? register : register ^ format.signBit();
    }

    /** Noise, or long runs of ones and zeros. */
    private long pattern() {
        long runs = (-1L << random.nextInt(Long.SIZE)) ^ (-1L << random.nextInt(Long.SIZE));
        return switch (random.nextInt(4)) {
            case 0 -> random.nextLong();
            case 1 -> runs;
            case 2 -> ~runs;
            default -> runs ^ (1L << random.nextInt(Long.SIZE));
        };
    }
}
