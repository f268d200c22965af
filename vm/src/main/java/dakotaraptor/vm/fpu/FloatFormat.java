package dakotaraptor.vm.fpu;

/**
 * The layout of an IEEE 754 binary format, and what can be read off a number's bits. A number narrower than a
 * {@code long} is zero-extended.
 */
record FloatFormat(int exponentBits, int fractionBits) {
    static final FloatFormat SINGLE = new FloatFormat(8, 23);
    static final FloatFormat DOUBLE = new FloatFormat(11, 52);

    /** Where {@link #significand} puts the leading one: as high as a positive {@code long} allows. */
    static final int LEADING_BIT = 62;

    /** The bits of a significand, the hidden one included. */
    int precision() {
        return fractionBits + 1;
    }

    /** The exponent of the largest finite number, which is also the bias. */
    int maxExponent() {
        return (1 << (exponentBits - 1)) - 1;
    }

    /** The exponent of the smallest normal number. */
    int minExponent() {
        return 1 - maxExponent();
    }

    long signBit() {
        return 1L << (exponentBits + fractionBits);
    }

    /** Zero with the given sign, to be combined with a magnitude. */
    long sign(boolean negative) {
        return negative ? signBit() : 0;
    }

    long one() {
        return (long) maxExponent() << fractionBits;
    }

    long infinity() {
        return signBit() - hiddenBit();
    }

    /** The only NaN that arithmetic produces. */
    long canonicalNan() {
        return infinity() | quietBit();
    }

    boolean isNegative(long bits) {
        return (bits & signBit()) != 0;
    }

    boolean isZero(long bits) {
        return magnitude(bits) == 0;
    }

    boolean isInfinite(long bits) {
        return magnitude(bits) == infinity();
    }

    boolean isNan(long bits) {
        return magnitude(bits) > infinity();
    }

    boolean isSignaling(long bits) {
        return isNan(bits) && (bits & quietBit()) == 0;
    }

    /** A finite number other than zero is {@code significand * 2^exponent}, its leading one at {@link #LEADING_BIT}. */
    long significand(long bits) {
        long stored = storedSignificand(bits);
        return stored << headroom(stored);
    }

    /** See {@link #significand}. */
    int exponent(long bits) {
        int biased = Math.max(1, (int) (magnitude(bits) >>> fractionBits));
        return biased - maxExponent() - fractionBits - headroom(storedSignificand(bits));
    }

    /** How far left a positive value must move for its leading one to be at {@link #LEADING_BIT}. */
    static int headroom(long value) {
        return Long.numberOfLeadingZeros(value) - 1;
    }

    /** Whether an integer of this unsigned magnitude needs no rounding. */
    boolean holdsExactly(long magnitude) {
        return Long.SIZE - Long.numberOfLeadingZeros(magnitude) - Long.numberOfTrailingZeros(magnitude) <= precision();
    }

    /** The mask of {@code fclass}: bits 0 to 7 run from minus to plus infinity, 8 and 9 are the two kinds of NaN. */
    long classify(long bits) {
        if (isNan(bits)) {
            return isSignaling(bits) ? 1 << 8 : 1 << 9;
        }
        int stepsFromZero = isZero(bits) ? 0 : magnitude(bits) < hiddenBit() ? 1 : isInfinite(bits) ? 3 : 2;
        return 1L << (isNegative(bits) ? 3 - stepsFromZero : 4 + stepsFromZero);
    }

    private long magnitude(long bits) {
        return bits & (signBit() - 1);
    }

    private long storedSignificand(long bits) {
        long fraction = bits & (hiddenBit() - 1);
        return magnitude(bits) < hiddenBit() ? fraction : hiddenBit() | fraction;
    }

    private long hiddenBit() {
        return 1L << fractionBits;
    }

    private long quietBit() {
        return hiddenBit() >>> 1;
    }
}
