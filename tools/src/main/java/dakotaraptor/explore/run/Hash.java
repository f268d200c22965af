package dakotaraptor.explore.run;

/** Folds numbers into one, so that different sequences almost never agree. */
public final class Hash {
    private static final long GOLDEN_RATIO = 0x9e37_79b9_7f4a_7c15L;

    private Hash() {}

    public static long of(long first, long second) {
        long mixed = (Long.rotateLeft(first * GOLDEN_RATIO, 31) + second + 1) * GOLDEN_RATIO;
        return mixed ^ mixed >>> Integer.SIZE;
    }

    public static long of(long first, long second, long third) {
        return of(of(first, second), third);
    }
}
