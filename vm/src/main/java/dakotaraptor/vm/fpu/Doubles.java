package dakotaraptor.vm.fpu;

import static dakotaraptor.vm.fpu.FloatFlags.INEXACT;
import static dakotaraptor.vm.fpu.FloatFlags.INVALID;
import static dakotaraptor.vm.fpu.FloatFormat.DOUBLE;
import static dakotaraptor.vm.fpu.Rounding.NEAREST_EVEN;

/**
 * The instructions of the D extension.
 *
 * <p>Java's arithmetic rounds to nearest even and reports no flags. So its result is used in that mode, and when it is
 * <i>ordinary</i>: finite and far from underflow, which rules out every flag but inexact. That one is found by
 * computing the rounding error, unless it is set already. All else goes to {@link SoftFloat}.
 */
public final class Doubles {
    private static final long SIGN = Long.MIN_VALUE;

    /** From here up, even the lowest of a product's 106 bits is above the smallest subnormal. */
    private static final double SMALLEST_ORDINARY = 0x1p-960;

    private Doubles() {}

    public static long add(FloatFlags flags, long a, long b, int mode) {
        double sum = value(a) + value(b);
        // A sum never underflows: a tiny one is exact.
        if (mode != NEAREST_EVEN || !Double.isFinite(sum)) {
            return SoftFloat.add(DOUBLE, flags, a, b, mode);
        }
        if (flags.allExact() && !isExactSum(value(a), value(b), sum)) {
            flags.raise(INEXACT);
        }
        return bits(sum);
    }

    public static long sub(FloatFlags flags, long a, long b, int mode) {
        return add(flags, a, b ^ SIGN, mode);
    }

    public static long mul(FloatFlags flags, long a, long b, int mode) {
        double product = value(a) * value(b);
        if (mode != NEAREST_EVEN || !isOrdinary(product, value(a), value(b))) {
            return SoftFloat.multiply(DOUBLE, flags, a, b, mode);
        }
        if (flags.allExact() && !isExactProduct(value(a), value(b), product)) {
            flags.raise(INEXACT);
        }
        return bits(product);
    }

    public static long div(FloatFlags flags, long a, long b, int mode) {
        double quotient = value(a) / value(b);
        if (mode != NEAREST_EVEN || !isOrdinary(quotient) || !isOrdinary(value(a))) {
            return SoftFloat.divide(DOUBLE, flags, a, b, mode);
        }
        if (flags.allExact() && !isExactProduct(quotient, value(b), value(a))) {
            flags.raise(INEXACT);
        }
        return bits(quotient);
    }

    public static long sqrt(FloatFlags flags, long a, int mode) {
        if (mode != NEAREST_EVEN || a < 0 || !isOrdinary(value(a))) {
            return SoftFloat.squareRoot(DOUBLE, flags, a, mode);
        }
        double root = Math.sqrt(value(a));
        if (flags.allExact() && !isExactProduct(root, root, value(a))) {
            flags.raise(INEXACT);
        }
        return bits(root);
    }

    /** {@code a * b + c}. */
    public static long madd(FloatFlags flags, long a, long b, long c, int mode) {
        double result = Math.fma(value(a), value(b), value(c));
        if (mode == NEAREST_EVEN
                && ((!flags.allExact() && isOrdinary(result)) || isExactInTwoSteps(value(a), value(b), value(c)))) {
            return bits(result);
        }
        return SoftFloat.multiplyAdd(DOUBLE, flags, a, b, c, mode);
    }

    /** {@code a * b - c}. */
    public static long msub(FloatFlags flags, long a, long b, long c, int mode) {
        return madd(flags, a, b, c ^ SIGN, mode);
    }

    /** {@code -(a * b) + c}. */
    public static long nmsub(FloatFlags flags, long a, long b, long c, int mode) {
        return madd(flags, a ^ SIGN, b, c, mode);
    }

    /** {@code -(a * b) - c}. */
    public static long nmadd(FloatFlags flags, long a, long b, long c, int mode) {
        return madd(flags, a ^ SIGN, b, c ^ SIGN, mode);
    }

    public static long sgnj(long a, long b) {
        return (a & ~SIGN) | (b & SIGN);
    }

    public static long sgnjn(long a, long b) {
        return sgnj(a, ~b);
    }

    public static long sgnjx(long a, long b) {
        return a ^ (b & SIGN);
    }

    public static long min(FloatFlags flags, long a, long b) {
        return isUnordered(a, b) ? SoftFloat.preferNumber(DOUBLE, flags, a, b) : bits(Math.min(value(a), value(b)));
    }

    public static long max(FloatFlags flags, long a, long b) {
        return isUnordered(a, b) ? SoftFloat.preferNumber(DOUBLE, flags, a, b) : bits(Math.max(value(a), value(b)));
    }

    public static long eq(FloatFlags flags, long a, long b) {
        if (isUnordered(a, b) && (DOUBLE.isSignaling(a) || DOUBLE.isSignaling(b))) {
            flags.raise(INVALID);
        }
        return value(a) == value(b) ? 1 : 0;
    }

    public static long lt(FloatFlags flags, long a, long b) {
        if (isUnordered(a, b)) {
            flags.raise(INVALID);
        }
        return value(a) < value(b) ? 1 : 0;
    }

    public static long le(FloatFlags flags, long a, long b) {
        if (isUnordered(a, b)) {
            flags.raise(INVALID);
        }
        return value(a) <= value(b) ? 1 : 0;
    }

    public static long classify(long a) {
        return DOUBLE.classify(a);
    }

    public static long toInt(FloatFlags flags, long a, int mode) {
        return (int) toInteger(flags, a, Math.abs(value(a)) < 0x1p31 - 1, IntegerType.INT, mode);
    }

    public static long toUnsignedInt(FloatFlags flags, long a, int mode) {
        return (int) toInteger(flags, a, value(a) >= 0 && value(a) < 0x1p32 - 1, IntegerType.UNSIGNED_INT, mode);
    }

    public static long toLong(FloatFlags flags, long a, int mode) {
        return toInteger(flags, a, Math.abs(value(a)) < 0x1p63, IntegerType.LONG, mode);
    }

    public static long toUnsignedLong(FloatFlags flags, long a, int mode) {
        return toInteger(flags, a, value(a) >= 0 && value(a) < 0x1p63, IntegerType.UNSIGNED_LONG, mode);
    }

    public static long fromInt(FloatFlags flags, long x, int mode) {
        int word = (int) x;
        return fromLong(flags, word, mode);
    }

    public static long fromUnsignedInt(FloatFlags flags, long x, int mode) {
        return fromLong(flags, Integer.toUnsignedLong((int) x), mode);
    }

    public static long fromLong(FloatFlags flags, long x, int mode) {
        if (x != (int) x && !DOUBLE.holdsExactly(Math.abs(x))) {
            if (mode != NEAREST_EVEN) {
                return SoftFloat.fromInteger(DOUBLE, flags, x < 0, Math.abs(x), mode);
            }
            flags.raise(INEXACT);
        }
        return bits((double) x);
    }

    public static long fromUnsignedLong(FloatFlags flags, long x, int mode) {
        return x >= 0 ? fromLong(flags, x, mode) : SoftFloat.fromInteger(DOUBLE, flags, false, x, mode);
    }

    public static long fromSingle(FloatFlags flags, long a, int mode) {
        float single = Singles.value(a);
        return Float.isNaN(single)
                ? SoftFloat.convert(FloatFormat.SINGLE, DOUBLE, flags, Singles.unbox(a), mode)
                : bits(single);
    }

    /** {@code inRange} says that the number fits both {@code type} and a {@code long}, however it is rounded. */
    private static long toInteger(FloatFlags flags, long a, boolean inRange, IntegerType type, int mode) {
        if (!inRange || mode == Rounding.NEAREST_AWAY) {
            return SoftFloat.toInteger(DOUBLE, flags, a, type, mode);
        }
        long integer = (long)
                switch (mode) {
                    case Rounding.TOWARD_ZERO -> value(a);
                    case Rounding.DOWN -> Math.floor(value(a));
                    case Rounding.UP -> Math.ceil(value(a));
                    default -> Math.rint(value(a));
                };
        if (flags.allExact() && (double) integer != value(a)) {
            flags.raise(INEXACT);
        }
        return integer;
    }

    /** Subtracting the larger term from a rounded sum is itself exact, so it shows whether the other lost bits. */
    static boolean isExactSum(double x, double y, double sum) {
        return sum - x == y && sum - y == x;
    }

    private static boolean isExactProduct(double x, double y, double product) {
        return Math.fma(x, y, -product) == 0;
    }

    private static boolean isExactInTwoSteps(double x, double y, double z) {
        double product = x * y;
        return isOrdinary(product, x, y) && isExactProduct(x, y, product) && isExactSum(product, z, product + z);
    }

    private static boolean isOrdinary(double x) {
        return Math.abs(x) >= SMALLEST_ORDINARY && Math.abs(x) <= Double.MAX_VALUE;
    }

    /** A product of zero is ordinary too, when it comes from a factor of zero and not from underflow. */
    private static boolean isOrdinary(double product, double x, double y) {
        return isOrdinary(product) || (product == 0 && (x == 0 || y == 0));
    }

    private static boolean isUnordered(long a, long b) {
        return Double.isNaN(value(a)) || Double.isNaN(value(b));
    }

    static double value(long register) {
        return Double.longBitsToDouble(register);
    }

    private static long bits(double value) {
        return Double.doubleToRawLongBits(value);
    }
}
