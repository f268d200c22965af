package dakotaraptor.vm.fpu;

import static dakotaraptor.vm.fpu.FloatFlags.DIVIDE_BY_ZERO;
import static dakotaraptor.vm.fpu.FloatFlags.INEXACT;
import static dakotaraptor.vm.fpu.FloatFlags.INVALID;
import static dakotaraptor.vm.fpu.FloatFlags.OVERFLOW;
import static dakotaraptor.vm.fpu.FloatFlags.UNDERFLOW;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/**
 * IEEE 754 by its definition, sharing no code with the product: compute the exact rational result, then round it with
 * {@link BigDecimal}. Operands and results are registers. Infinities and NaNs come from Java's own arithmetic.
 */
enum Oracle {
    SINGLE(24, -126, 127),
    DOUBLE(53, -1022, 1023);

    /** A destination register and the flags raised. */
    record Outcome(long register, int flags) {
        @Override
        public String toString() {
            return Long.toHexString(register) + " with flags " + Integer.toBinaryString(flags);
        }
    }

    /** {@code numerator / denominator * 2^scale}, with a positive denominator. */
    private record Exact(BigInteger numerator, BigInteger denominator, int scale) {
        static Exact of(double x) {
            int scale = Math.getExponent(x) - 52;
            return new Exact(BigInteger.valueOf((long) Math.scalb(x, -scale)), BigInteger.ONE, scale);
        }

        Exact times(Exact other) {
            return new Exact(numerator.multiply(other.numerator), BigInteger.ONE, scale + other.scale);
        }

        Exact plus(Exact other) {
            int low = Math.min(scale, other.scale);
            BigInteger sum = numerator.shiftLeft(scale - low).add(other.numerator.shiftLeft(other.scale - low));
            return new Exact(sum, BigInteger.ONE, low);
        }

        Exact over(Exact other) {
            BigInteger signed = other.numerator.signum() < 0 ? numerator.negate() : numerator;
            return new Exact(signed, other.numerator.abs(), scale - other.scale);
        }

        /** How many times {@code 2^unit} this is, rounded. */
        BigInteger in(int unit, RoundingMode mode) {
            return new BigDecimal(numerator.shiftLeft(Math.max(0, scale - unit)))
                    .divide(new BigDecimal(denominator.shiftLeft(Math.max(0, unit - scale))), 0, mode)
                    .toBigInteger();
        }

        boolean isMultipleOf(int unit) {
            return in(unit, RoundingMode.FLOOR).equals(in(unit, RoundingMode.CEILING));
        }

        int floorLog2() {
            int estimate = numerator.abs().bitLength() - denominator.bitLength() + scale;
            return in(estimate, RoundingMode.DOWN).signum() == 0 ? estimate - 1 : estimate;
        }
    }

    /** In the order of the {@code rm} field. */
    private static final RoundingMode[] MODES = {
        RoundingMode.HALF_EVEN, RoundingMode.DOWN, RoundingMode.FLOOR, RoundingMode.CEILING, RoundingMode.HALF_UP
    };

    private static final long BOX = 0xFFFF_FFFF_0000_0000L;

    final int precision;
    final int minExponent;
    final int maxExponent;

    Oracle(int precision, int minExponent, int maxExponent) {
        this.precision = precision;
        this.minExponent = minExponent;
        this.maxExponent = maxExponent;
    }

    double value(long register) {
        if (this == DOUBLE) {
            return Double.longBitsToDouble(register);
        }
        return (register & BOX) == BOX ? Float.intBitsToFloat((int) register) : Double.NaN;
    }

    /** Any NaN becomes the canonical one. */
    long register(double value) {
        return this == DOUBLE ? Double.doubleToLongBits(value) : BOX | Float.floatToIntBits((float) value);
    }

    long signBit() {
        return this == DOUBLE ? Long.MIN_VALUE : 1L << 31;
    }

    Outcome add(long a, long b, int mode) {
        double x = value(a);
        double y = value(b);
        if (!Double.isFinite(x) || !Double.isFinite(y)) {
            return special(x + y, a, b);
        }
        return sum(Exact.of(x).plus(Exact.of(y)), x, y, mode);
    }

    Outcome mul(long a, long b, int mode) {
        double x = value(a);
        double y = value(b);
        return isPlain(x) && isPlain(y) ? round(Exact.of(x).times(Exact.of(y)), mode) : special(x * y, a, b);
    }

    Outcome madd(long a, long b, long c, int mode) {
        double x = value(a);
        double y = value(b);
        double z = value(c);
        if ((x == 0 && Double.isInfinite(y)) || (y == 0 && Double.isInfinite(x))) {
            return new Outcome(register(Double.NaN), INVALID);
        }
        if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(z)) {
            return special(Math.fma(x, y, z), a, b, c);
        }
        return sum(Exact.of(x).times(Exact.of(y)).plus(Exact.of(z)), x * y, z, mode);
    }

    Outcome div(long a, long b, int mode) {
        double x = value(a);
        double y = value(b);
        if (isPlain(x) && y == 0) {
            return new Outcome(register(x / y), DIVIDE_BY_ZERO);
        }
        return isPlain(x) && isPlain(y) ? round(Exact.of(x).over(Exact.of(y)), mode) : special(x / y, a, b);
    }

    Outcome sqrt(long a, int mode) {
        if (!isPlain(value(a)) || value(a) < 0) {
            return special(Math.sqrt(value(a)), a);
        }
        Exact x = Exact.of(value(a));
        int extraBits = 128 + (x.scale & 1);
        BigInteger radicand = x.numerator.shiftLeft(extraBits);
        BigInteger root = radicand.sqrt();
        // An irrational root rounds like any other number strictly between the same two long integers.
        BigInteger halves = root.shiftLeft(1).add(root.pow(2).equals(radicand) ? BigInteger.ZERO : BigInteger.ONE);
        return round(new Exact(halves, BigInteger.TWO, (x.scale - extraBits) / 2), mode);
    }

    Outcome convert(Oracle from, long a, int mode) {
        double x = from.value(a);
        return isPlain(x) ? round(Exact.of(x), mode) : new Outcome(register(x), from.signals(a));
    }

    Outcome fromInteger(BigInteger x, int mode) {
        return x.signum() == 0 ? new Outcome(register(0), 0) : round(new Exact(x, BigInteger.ONE, 0), mode);
    }

    Outcome toInteger(long a, int width, boolean signed, int mode) {
        BigInteger span = BigInteger.ONE.shiftLeft(signed ? width - 1 : width);
        BigInteger min = signed ? span.negate() : BigInteger.ZERO;
        BigInteger max = span.subtract(BigInteger.ONE);
        double x = value(a);
        Exact exact = Exact.of(Double.isFinite(x) ? x : x < 0 ? -Double.MAX_VALUE : Double.MAX_VALUE);
        BigInteger rounded = exact.in(0, MODES[mode]);
        BigInteger clamped = rounded.max(min).min(max);
        int flags = !clamped.equals(rounded) ? INVALID : exact.isMultipleOf(0) ? 0 : INEXACT;
        return new Outcome(width == Long.SIZE ? clamped.longValue() : clamped.intValue(), flags);
    }

    Outcome pick(long a, long b, boolean smaller) {
        boolean first = Double.isNaN(value(b))
                || (!Double.isNaN(value(a)) && (Double.compare(value(a), value(b)) < 0) == smaller);
        return new Outcome(register(value(first ? a : b)), signals(a) | signals(b));
    }

    Outcome compare(long a, long b, boolean holds, boolean quiet) {
        boolean unordered = Double.isNaN(value(a)) || Double.isNaN(value(b));
        return new Outcome(holds ? 1 : 0, unordered && !quiet ? INVALID : signals(a) | signals(b));
    }

    private Outcome sum(Exact exact, double left, double right, int mode) {
        if (exact.numerator.signum() != 0) {
            return round(exact, mode);
        }
        boolean alike = Math.copySign(1, left) == Math.copySign(1, right);
        return new Outcome(register(alike ? right : MODES[mode] == RoundingMode.FLOOR ? -0.0 : 0.0), 0);
    }

    private Outcome round(Exact x, int mode) {
        int sign = x.numerator.signum();
        int unit = x.floorLog2() - (precision - 1);
        int roundedExponent = x.in(unit, MODES[mode]).abs().bitLength() - 1 + unit;
        if (roundedExponent > maxExponent) {
            boolean away =
                    BigDecimal.valueOf(sign * 0.9).setScale(0, MODES[mode]).signum() != 0;
            double largest = this == DOUBLE ? Double.MAX_VALUE : Float.MAX_VALUE;
            return new Outcome(register(sign * (away ? Double.POSITIVE_INFINITY : largest)), OVERFLOW | INEXACT);
        }
        unit = Math.max(unit, minExponent - (precision - 1));
        double result = Math.copySign(Math.scalb(x.in(unit, MODES[mode]).doubleValue(), unit), sign);
        int flags = x.isMultipleOf(unit) ? 0 : roundedExponent < minExponent ? UNDERFLOW | INEXACT : INEXACT;
        return new Outcome(register(result), flags);
    }

    /** An exact result. It is invalid if it makes a NaN out of numbers, or an operand signals. */
    private Outcome special(double result, long... operands) {
        int flags = 0;
        boolean anyNan = false;
        for (long operand : operands) {
            flags |= signals(operand);
            anyNan |= Double.isNaN(value(operand));
        }
        return new Outcome(register(result), Double.isNaN(result) && !anyNan ? INVALID : flags);
    }

    private int signals(long register) {
        boolean boxed = this == DOUBLE || (register & BOX) == BOX;
        return boxed && Double.isNaN(value(register)) && (register & (1L << (precision - 2))) == 0 ? INVALID : 0;
    }

    private static boolean isPlain(double x) {
        return Double.isFinite(x) && x != 0;
    }
}
