package dakotaraptor.vm.fpu;

/** One hart's accrued exception flags, the {@code fflags} CSR. Arithmetic sets them and never clears them. */
public final class FloatFlags {
    public static final int INEXACT = 1;
    public static final int UNDERFLOW = 1 << 1;
    public static final int OVERFLOW = 1 << 2;
    public static final int DIVIDE_BY_ZERO = 1 << 3;
    public static final int INVALID = 1 << 4;

    private static final int ALL = INEXACT | UNDERFLOW | OVERFLOW | DIVIDE_BY_ZERO | INVALID;

    private int bits;

    public int get() {
        return bits;
    }

    /** Replaces the flags with the low five bits of {@code value}. */
    public void set(int value) {
        bits = value & ALL;
    }

    void raise(int flags) {
        bits |= flags;
    }

    /** Whether nothing was rounded yet. Once something was, nobody needs to find out whether a result is exact. */
    boolean allExact() {
        return (bits & INEXACT) == 0;
    }
}
