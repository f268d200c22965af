package dakotaraptor.vm.isa;

/**
 * The meanings of the integer operations that are more than one Java operator, each under its mnemonic. The
 * interpreter and translated code call the same functions. Division never traps.
 */
public final class Alu {
    private static final long LOW_WORD = 0xffff_ffffL;

    private Alu() {}

    public static long slt(long a, long b) {
        return a < b ? 1 : 0;
    }

    public static long sltu(long a, long b) {
        return below(a, b) ? 1 : 0;
    }

    /** Unsigned less-than. */
    public static boolean below(long a, long b) {
        return a + Long.MIN_VALUE < b + Long.MIN_VALUE;
    }

    public static long mulh(long a, long b) {
        return Math.multiplyHigh(a, b);
    }

    public static long mulhsu(long a, long b) {
        return Math.multiplyHigh(a, b) + (b >> 63 & a);
    }

    public static long mulhu(long a, long b) {
        return mulhsu(a, b) + (a >> 63 & b);
    }

    public static long div(long a, long b) {
        return b == 0 ? -1 : a / b;
    }

    public static long divu(long a, long b) {
        if (b <= 0) {
            return b == 0 ? -1 : 1 - sltu(a, b);
        } else if (a >= 0) {
            return a / b;
        }
        long estimate = ((a >>> 1) / b) << 1;
        return estimate + 1 - sltu(a - estimate * b, b);
    }

    public static long rem(long a, long b) {
        return b == 0 ? a : a % b;
    }

    public static long remu(long a, long b) {
        return a - divu(a, b) * b;
    }

    public static long divw(long a, long b) {
        return (int) b == 0 ? -1 : (int) a / (int) b;
    }

    public static long divuw(long a, long b) {
        return (int) div(a & LOW_WORD, b & LOW_WORD);
    }

    public static long remw(long a, long b) {
        return (int) b == 0 ? (int) a : (int) a % (int) b;
    }

    public static long remuw(long a, long b) {
        return (int) rem(a & LOW_WORD, b & LOW_WORD);
    }

    /** What an AMO leaves in memory. The word forms take both values sign-extended, which keeps either order. */
    public static long amo(Op op, long old, long operand) {
        return switch (op) {
            case AMOSWAP_W, AMOSWAP_D -> operand;
            case AMOADD_W, AMOADD_D -> old + operand;
            case AMOXOR_W, AMOXOR_D -> old ^ operand;
            case AMOAND_W, AMOAND_D -> old & operand;
            case AMOOR_W, AMOOR_D -> old | operand;
            case AMOMIN_W, AMOMIN_D -> Math.min(old, operand);
            case AMOMAX_W, AMOMAX_D -> Math.max(old, operand);
            case AMOMINU_W, AMOMINU_D -> below(old, operand) ? old : operand;
            case AMOMAXU_W, AMOMAXU_D -> below(old, operand) ? operand : old;
            default -> throw new IllegalArgumentException(op + " is not an AMO");
        };
    }
}
