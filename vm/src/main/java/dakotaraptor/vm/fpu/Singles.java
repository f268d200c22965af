package dakotaraptor.vm.fpu;

import static dakotaraptor.vm.fpu.FloatFlags.INEXACT;
import static dakotaraptor.vm.fpu.FloatFormat.SINGLE;
import static dakotaraptor.vm.fpu.Rounding.NEAREST_EVEN;

/**
 * The instructions of the F extension. A register holds a single only if its upper half is all ones; any other counts
 * as the canonical NaN.
 *
 * <p>The host's arithmetic is used as in {@link Doubles}, and rounding errors are found in doubles, which hold the
 * product of two singles exactly. What does not round to a single is done on the operands widened to doubles.
 */
public final class Singles {
    private static final long SIGN = 1L << 31;
    private static final long BOX = 0xFFFF_FFFF_0000_0000L;

    private Singles() {}

    /** The register that holds the low 32 bits of {@code bits} as a single. */
    public static long box(long bits) {
        return BOX | bits;
    }

    public static long add(FloatFlags flags, long a, long b, int mode) {
        float sum = value(a) + value(b);
        if (mode != NEAREST_EVEN || !Float.isFinite(sum)) {
            return box(SoftFloat.add(SINGLE, flags, unbox(a), unbox(b), mode));
        }
        if (flags.allExact() && !Doubles.isExactSum(value(a), value(b), sum)) {
            flags.raise(INEXACT);
        }
        return bits(sum);
    }

    public static long sub(FloatFlags flags, long a, long b, int mode) {
        return add(flags, a, b ^ SIGN, mode);
    }

    public static long mul(FloatFlags flags, long a, long b, int mode) {
        float product = value(a) * value(b);
        if (mode != NEAREST_EVEN || !(isOrdinary(product) || exactProduct(a, b) == 0)) {
            return box(SoftFloat.multiply(SINGLE, flags, unbox(a), unbox(b), mode));
        }
        if (flags.allExact() && product != exactProduct(a, b)) {
            flags.raise(INEXACT);
        }
        return bits(product);
    }

    public static long div(FloatFlags flags, long a, long b, int mode) {
        float quotient = value(a) / value(b);
        if (mode != NEAREST_EVEN || !isOrdinary(quotient)) {
            return box(SoftFloat.divide(SINGLE, flags, unbox(a), unbox(b), mode));
        }
        if (flags.allExact() && (double) quotient * value(b) != value(a)) {
            flags.raise(INEXACT);
        }
        return bits(quotient);
    }

    public static long sqrt(FloatFlags flags, long a, int mode) {
        float root = (float) Math.sqrt(value(a));
        if (mode != NEAREST_EVEN || !Float.isFinite(root)) {
            return box(SoftFloat.squareRoot(SINGLE, flags, unbox(a), mode));
        }
        if (flags.allExact() && (double) root * root != value(a)) {
            flags.raise(INEXACT);
        }
        return bits(root);
    }

    /** {@code a * b + c}. */
    public static long madd(FloatFlags flags, long a, long b, long c, int mode) {
        float result = Math.fma(value(a), value(b), value(c));
        if (mode == NEAREST_EVEN
                && ((!flags.allExact() && isOrdinary(result))
                        || Doubles.isExactSum(exactProduct(a, b), value(c), result))) {
            return bits(result);
        }
        return box(SoftFloat.multiplyAdd(SINGLE, flags, unbox(a), unbox(b), unbox(c), mode));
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
        return box((unbox(a) & ~SIGN) | (unbox(b) & SIGN));
    }

    public static long sgnjn(long a, long b) {
        return sgnj(a, b) ^ SIGN;
    }

    public static long sgnjx(long a, long b) {
        return box(unbox(a) ^ (unbox(b) & SIGN));
    }

    public static long min(FloatFlags flags, long a, long b) {
        return isUnordered(a, b) ? preferNumber(flags, a, b) : bits(Math.min(value(a), value(b)));
    }

    public static long max(FloatFlags flags, long a, long b) {
        return isUnordered(a, b) ? preferNumber(flags, a, b) : bits(Math.max(value(a), value(b)));
    }

    public static long eq(FloatFlags flags, long a, long b) {
        return Doubles.eq(flags, widen(flags, a), widen(flags, b));
    }

    public static long lt(FloatFlags flags, long a, long b) {
        return Doubles.lt(flags, widen(flags, a), widen(flags, b));
    }

    public static long le(FloatFlags flags, long a, long b) {
        return Doubles.le(flags, widen(flags, a), widen(flags, b));
    }

    public static long classify(long a) {
        return SINGLE.classify(unbox(a));
    }

    public static long toInt(FloatFlags flags, long a, int mode) {
        return Doubles.toInt(flags, widen(flags, a), mode);
    }

    public static long toUnsignedInt(FloatFlags flags, long a, int mode) {
        return Doubles.toUnsignedInt(flags, widen(flags, a), mode);
    }

    public static long toLong(FloatFlags flags, long a, int mode) {
        return Doubles.toLong(flags, widen(flags, a), mode);
    }

    public static long toUnsignedLong(FloatFlags flags, long a, int mode) {
        return Doubles.toUnsignedLong(flags, widen(flags, a), mode);
    }

    public static long fromInt(FloatFlags flags, long x, int mode) {
        int word = (int) x;
        return fromLong(flags, word, mode);
    }

    public static long fromUnsignedInt(FloatFlags flags, long x, int mode) {
        return fromLong(flags, Integer.toUnsignedLong((int) x), mode);
    }

    public static long fromLong(FloatFlags flags, long x, int mode) {
        if (mode != NEAREST_EVEN) {
            return box(SoftFloat.fromInteger(SINGLE, flags, x < 0, Math.abs(x), mode));
        }
        if (flags.allExact() && !SINGLE.holdsExactly(Math.abs(x))) {
            flags.raise(INEXACT);
        }
        return bits((float) x);
    }

    public static long fromUnsignedLong(FloatFlags flags, long x, int mode) {
        return x >= 0 ? fromLong(flags, x, mode) : box(SoftFloat.fromInteger(SINGLE, flags, false, x, mode));
    }

    public static long fromDouble(FloatFlags flags, long a, int mode) {
        float narrowed = (float) Doubles.value(a);
        if (mode != NEAREST_EVEN || !isOrdinary(narrowed)) {
            return box(SoftFloat.convert(FloatFormat.DOUBLE, SINGLE, flags, a, mode));
        }
        if (flags.allExact() && narrowed != Doubles.value(a)) {
            flags.raise(INEXACT);
        }
        return bits(narrowed);
    }

    /** Exact. It raises invalid for a signaling NaN, as every instruction that uses it must. */
    private static long widen(FloatFlags flags, long a) {
        return Doubles.fromSingle(flags, a, NEAREST_EVEN);
    }

    private static long preferNumber(FloatFlags flags, long a, long b) {
        return box(SoftFloat.preferNumber(SINGLE, flags, unbox(a), unbox(b)));
    }

    private static double exactProduct(long a, long b) {
        return (double) value(a) * value(b);
    }

    /** The smallest normal number is left out, because a tiny result can round up to it. */
    private static boolean isOrdinary(float x) {
        return Math.abs(x) > Float.MIN_NORMAL && Math.abs(x) <= Float.MAX_VALUE;
    }

    private static boolean isUnordered(long a, long b) {
        return Float.isNaN(value(a)) || Float.isNaN(value(b));
    }

    static long unbox(long register) {
        return (register & BOX) == BOX ? register & ~BOX : SINGLE.canonicalNan();
    }

    static float value(long register) {
        return Float.intBitsToFloat((int) unbox(register));
    }

    private static long bits(float value) {
        return box(Float.floatToRawIntBits(value));
    }
}
