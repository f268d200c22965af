package dakotaraptor.os.mm;

/** The bits of an Sv39 entry, which is a plain {@code long}. R, W, X and U also serve as the book's MapPermission. */
public final class PageTableEntry {
    public static final int V = 1;
    public static final int R = 1 << 1;
    public static final int W = 1 << 2;
    public static final int X = 1 << 3;
    public static final int U = 1 << 4;

    private static final int PPN_SHIFT = 10;
    private static final String FLAG_LETTERS = "VRWXUGAD";

    private PageTableEntry() {}

    /** A valid entry. With no permission it points to the next table; with any, it is a leaf. */
    static long of(long frame, int permission) {
        return frame >>> Layout.PAGE_SHIFT << PPN_SHIFT | permission | V;
    }

    public static long frame(long entry) {
        return entry >>> PPN_SHIFT << Layout.PAGE_SHIFT;
    }

    public static boolean has(long entry, int flags) {
        return (entry & flags) == flags;
    }

    public static boolean isLeaf(long entry) {
        return (entry & (R | W | X)) != 0;
    }

    /** The letters of the flags that are set, such as "RWU". */
    public static String flags(long entry) {
        StringBuilder letters = new StringBuilder();
        for (int bit = 0; bit < FLAG_LETTERS.length(); bit++) {
            if (has(entry, 1 << bit)) {
                letters.append(FLAG_LETTERS.charAt(bit));
            }
        }
        return letters.toString();
    }
}
