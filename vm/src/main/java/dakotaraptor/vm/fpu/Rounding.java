package dakotaraptor.vm.fpu;

/** The rounding modes, numbered as in an instruction's {@code rm} field and in {@code frm}. */
public final class Rounding {
    public static final int NEAREST_EVEN = 0;
    public static final int TOWARD_ZERO = 1;
    public static final int DOWN = 2;
    public static final int UP = 3;
    public static final int NEAREST_AWAY = 4;

    /** In an instruction: use the mode in {@code frm}. */
    public static final int DYNAMIC = 7;

    /** One half, as an unsigned 64-bit fraction. */
    private static final long HALF = Long.MIN_VALUE;

    private Rounding() {}

    /** Whether arithmetic can be done in {@code mode}. Any other makes the instruction illegal. */
    public static boolean isValid(int mode) {
        return mode >= NEAREST_EVEN && mode <= NEAREST_AWAY;
    }

    /** Drops the low {@code count} bits of a magnitude below 2^63, at least one, and rounds what is left. */
    static long shiftRight(long magnitude, int count, boolean negative, int mode) {
        long kept = count < Long.SIZE ? magnitude >>> count : 0;
        long lost = lostFraction(magnitude, count);
        boolean away = switch (mode) {
            case NEAREST_EVEN -> lost == HALF ? (kept & 1) != 0 : lost < 0;
            case NEAREST_AWAY -> lost < 0;
            default -> lost != 0 && !truncates(negative, mode);
        };
        return away ? kept + 1 : kept;
    }

    /** What {@link #shiftRight} drops, as an unsigned fraction: its top bit is set from one half up. */
    static long lostFraction(long magnitude, int count) {
        return count < Long.SIZE ? magnitude << (Long.SIZE - count) : Long.signum(magnitude);
    }

    /** Whether {@code mode} always rounds a number of this sign toward zero. */
    static boolean truncates(boolean negative, int mode) {
        return mode == TOWARD_ZERO || mode == (negative ? UP : DOWN);
    }
}
