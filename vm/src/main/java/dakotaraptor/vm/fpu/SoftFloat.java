package dakotaraptor.vm.fpu;

import static dakotaraptor.vm.fpu.FloatFlags.DIVIDE_BY_ZERO;
import static dakotaraptor.vm.fpu.FloatFlags.INEXACT;
import static dakotaraptor.vm.fpu.FloatFlags.INVALID;
import static dakotaraptor.vm.fpu.FloatFlags.OVERFLOW;
import static dakotaraptor.vm.fpu.FloatFlags.UNDERFLOW;

/**
 * IEEE 754 arithmetic on integers, for any operands, either format and every rounding mode.
 *
 * <p>An operation settles NaNs, infinities and zeros first. It then computes {@code significand * 2^exponent} to at
 * least two bits more than the format keeps, and hands that to {@link #round}. Bits that fall off on the way are ORed
 * into the lowest one, the <i>sticky</i> bit, which is all that rounding needs to know of them.
 */
final class SoftFloat {
    /** The low bits of {@link FloatFormat#significand} that are zero in both formats. */
    private static final int SPARE_BITS = 10;

    private static final int QUOTIENT_BITS = 6 * SPARE_BITS;
    private static final int ROOT_BITS = 58;

    private SoftFloat() {}

    static long add(FloatFormat f, FloatFlags flags, long a, long b, int mode) {
        return multiplyAdd(f, flags, a, f.one(), b, mode);
    }

    static long multiply(FloatFormat f, FloatFlags flags, long a, long b, int mode) {
        // A zero of the product's own sign is the one addend that changes no product in any mode.
        return multiplyAdd(f, flags, a, b, (a ^ b) & f.signBit(), mode);
    }

    /** {@code a * b + c}, rounded once. */
    static long multiplyAdd(FloatFormat f, FloatFlags flags, long a, long b, long c, int mode) {
        boolean negative = f.isNegative(a ^ b);
        boolean opposed = negative != f.isNegative(c);
        boolean infinite = f.isInfinite(a) || f.isInfinite(b);
        boolean zero = f.isZero(a) || f.isZero(b);
        if ((infinite && zero) || f.isSignaling(c)) {
            return invalid(f, flags);
        }
        if (f.isNan(a) || f.isNan(b) || f.isNan(c)) {
            return nan(f, flags, a, b);
        }
        if (infinite) {
            return f.isInfinite(c) && opposed ? invalid(f, flags) : f.sign(negative) | f.infinity();
        }
        if (zero || f.isInfinite(c)) {
            return f.isZero(c) && opposed ? cancelled(f, mode) : c;
        }
        return finiteMultiplyAdd(f, flags, a, b, c, mode);
    }

    /** Adds in 128 bits. Both terms start with their leading one at bit 124 or 125, which leaves room for a carry. */
    private static long finiteMultiplyAdd(FloatFormat f, FloatFlags flags, long a, long b, long c, int mode) {
        long productHigh = Math.multiplyHigh(f.significand(a), f.significand(b));
        long productLow = f.significand(a) * f.significand(b);
        int productExponent = f.exponent(a) + f.exponent(b);
        long addendHigh = f.isZero(c) ? 0 : f.significand(c) >>> 2;
        int addendExponent = f.isZero(c) ? productExponent : f.exponent(c) + 2 - Long.SIZE;

        int exponent = Math.max(productExponent, addendExponent);
        long high = shiftedHigh(productHigh, exponent - productExponent);
        long low = shiftedLow(productHigh, productLow, exponent - productExponent);
        long otherHigh = shiftedHigh(addendHigh, exponent - addendExponent);
        long otherLow = shiftedLow(addendHigh, 0, exponent - addendExponent);

        boolean negative = f.isNegative(a ^ b);
        if (negative == f.isNegative(c)) {
            low += otherLow;
            high += otherHigh + (Long.compareUnsigned(low, otherLow) < 0 ? 1 : 0);
        } else {
            high -= otherHigh + (Long.compareUnsigned(low, otherLow) < 0 ? 1 : 0);
            low -= otherLow;
        }
        if (high < 0) {
            negative = !negative;
            high = low == 0 ? -high : ~high;
            low = -low;
        }
        if ((high | low) == 0) {
            return cancelled(f, mode);
        }
        int excess = Long.SIZE - FloatFormat.headroom(high);
        return round(f, flags, negative, shiftedLow(high, low, excess), exponent + excess, mode);
    }

    static long divide(FloatFormat f, FloatFlags flags, long a, long b, int mode) {
        boolean negative = f.isNegative(a ^ b);
        if (f.isNan(a) || f.isNan(b)) {
            return nan(f, flags, a, b);
        }
        if (f.isInfinite(a)) {
            return f.isInfinite(b) ? invalid(f, flags) : f.sign(negative) | f.infinity();
        }
        if (f.isZero(a) || f.isInfinite(b)) {
            return f.isZero(b) ? invalid(f, flags) : f.sign(negative);
        }
        if (f.isZero(b)) {
            flags.raise(DIVIDE_BY_ZERO);
            return f.sign(negative) | f.infinity();
        }
        // Long division, with digits as wide as the room above the remainder.
        long divisor = f.significand(b) >>> SPARE_BITS;
        long remainder = f.significand(a) >>> SPARE_BITS;
        long quotient = 0;
        for (int bits = 0; bits < QUOTIENT_BITS; bits += SPARE_BITS) {
            remainder <<= SPARE_BITS;
            quotient = (quotient << SPARE_BITS) + remainder / divisor;
            remainder %= divisor;
        }
        int exponent = f.exponent(a) - f.exponent(b) - QUOTIENT_BITS;
        return round(f, flags, negative, quotient | sticky(remainder), exponent, mode);
    }

    static long squareRoot(FloatFormat f, FloatFlags flags, long a, int mode) {
        if (f.isNan(a)) {
            return nan(f, flags, a, a);
        }
        if (f.isZero(a) || a == f.infinity()) {
            return a;
        }
        if (f.isNegative(a)) {
            return invalid(f, flags);
        }
        // With the exponent made even, each pair of the radicand's bits gives one bit of the root.
        long radicand = f.significand(a) << (f.exponent(a) & 1);
        long remainder = 0;
        long root = 0;
        for (int bits = 0; bits < ROOT_BITS; bits++) {
            remainder = (remainder << 2) | (radicand >>> (Long.SIZE - 2));
            radicand <<= 2;
            long trial = (root << 2) | 1;
            root <<= 1;
            if (remainder >= trial) {
                remainder -= trial;
                root |= 1;
            }
        }
        int exponent = (f.exponent(a) >> 1) + Long.SIZE / 2 - ROOT_BITS;
        return round(f, flags, false, root | sticky(remainder), exponent, mode);
    }

    static long convert(FloatFormat from, FloatFormat to, FloatFlags flags, long a, int mode) {
        boolean negative = from.isNegative(a);
        if (from.isNan(a)) {
            return from.isSignaling(a) ? invalid(to, flags) : to.canonicalNan();
        }
        if (from.isZero(a) || from.isInfinite(a)) {
            return to.sign(negative) | (from.isZero(a) ? 0 : to.infinity());
        }
        return round(to, flags, negative, from.significand(a), from.exponent(a), mode);
    }

    /** Converts the integer with this sign and unsigned magnitude. */
    static long fromInteger(FloatFormat f, FloatFlags flags, boolean negative, long magnitude, int mode) {
        if (magnitude == 0) {
            return 0;
        }
        int excess = magnitude < 0 ? 1 : 0;
        return round(f, flags, negative, shiftedLow(0, magnitude, excess), excess, mode);
    }

    /** A number out of range gives the nearer limit, and a NaN the upper one. */
    static long toInteger(FloatFormat f, FloatFlags flags, long a, IntegerType type, int mode) {
        if (f.isZero(a)) {
            return 0;
        }
        boolean negative = f.isNegative(a) && !f.isNan(a);
        long significand = f.significand(a);
        int exponent = f.exponent(a);
        // Infinities and NaNs, read as if they were finite, are beyond 2^64 too.
        boolean beyond64Bits = FloatFormat.LEADING_BIT + exponent >= Long.SIZE;
        long magnitude =
                exponent >= 0 ? significand << exponent : Rounding.shiftRight(significand, -exponent, negative, mode);
        if (beyond64Bits || !type.holds(negative, magnitude)) {
            flags.raise(INVALID);
            return type.limit(negative);
        }
        if (exponent < 0 && Rounding.lostFraction(significand, -exponent) != 0) {
            flags.raise(INEXACT);
        }
        return negative ? -magnitude : magnitude;
    }

    /** {@code fmin} or {@code fmax} where an operand is a NaN: the other one, if that is a number. */
    static long preferNumber(FloatFormat f, FloatFlags flags, long a, long b) {
        long nan = nan(f, flags, a, b);
        return !f.isNan(a) ? a : !f.isNan(b) ? b : nan;
    }

    /** The result of an operation with a NaN among its operands. */
    private static long nan(FloatFormat f, FloatFlags flags, long a, long b) {
        return f.isSignaling(a) || f.isSignaling(b) ? invalid(f, flags) : f.canonicalNan();
    }

    /** Rounds {@code value * 2^scale}, where {@code value} is positive, and packs it. */
    private static long round(FloatFormat f, FloatFlags flags, boolean negative, long value, int scale, int mode) {
        long significand = value << FloatFormat.headroom(value);
        int exponent = scale - FloatFormat.headroom(value) + FloatFormat.LEADING_BIT;
        int excess = FloatFormat.LEADING_BIT - f.fractionBits();

        // Whether a result is tiny or overflows is judged after rounding it as if the exponent had no bounds.
        int carry = (int) (Rounding.shiftRight(significand, excess, negative, mode) >>> f.precision());
        if (exponent + carry > f.maxExponent()) {
            flags.raise(OVERFLOW | INEXACT);
            return f.sign(negative) | (Rounding.truncates(negative, mode) ? f.infinity() - 1 : f.infinity());
        }
        boolean tiny = exponent + carry < f.minExponent();
        if (exponent < f.minExponent()) {
            excess += f.minExponent() - exponent;
            exponent = f.minExponent();
        }
        if (Rounding.lostFraction(significand, excess) != 0) {
            flags.raise(tiny ? UNDERFLOW | INEXACT : INEXACT);
        }
        // The exponent field is left one short: adding the significand adds its leading one, and any carry, to it.
        long exponentField = (long) (exponent - f.minExponent()) << f.fractionBits();
        return f.sign(negative) | (exponentField + Rounding.shiftRight(significand, excess, negative, mode));
    }

    /** The zero that is left when two terms cancel. */
    private static long cancelled(FloatFormat f, int mode) {
        return f.sign(mode == Rounding.DOWN);
    }

    private static long invalid(FloatFormat f, FloatFlags flags) {
        flags.raise(INVALID);
        return f.canonicalNan();
    }

    /** The high half of a 128-bit number moved right by any distance. */
    private static long shiftedHigh(long high, int distance) {
        return distance < Long.SIZE ? high >>> distance : 0;
    }

    /** The low half of a 128-bit number moved right by any distance, with its sticky bit. */
    private static long shiftedLow(long high, long low, int distance) {
        if (distance == 0) {
            return low;
        }
        if (distance < Long.SIZE) {
            return (high << (Long.SIZE - distance)) | (low >>> distance) | sticky(low << (Long.SIZE - distance));
        }
        return shiftedLow(0, high, Math.min(distance - Long.SIZE, Long.SIZE - 1)) | sticky(low);
    }

    private static long sticky(long lost) {
        return lost == 0 ? 0 : 1;
    }
}
