package dakotaraptor.vm.fpu;

/** The integer types that {@code fcvt} converts to. */
enum IntegerType {
    INT(Integer.MIN_VALUE, Integer.MAX_VALUE),
    UNSIGNED_INT(0, 0xFFFF_FFFFL),
    LONG(Long.MIN_VALUE, Long.MAX_VALUE),
    UNSIGNED_LONG(0, 0xFFFF_FFFF_FFFF_FFFFL);

    private final long min;
    private final long max;

    IntegerType(long min, long max) {
        this.min = min;
        this.max = max;
    }

    /** The end of the range on the side of this sign. */
    long limit(boolean negative) {
        return negative ? min : max;
    }

    /** Whether the integer with this sign and unsigned magnitude is in range. */
    boolean holds(boolean negative, long magnitude) {
        return Long.compareUnsigned(magnitude, negative ? -min : max) <= 0;
    }
}
