package dakotaraptor.os.mm;

/**
 * Consecutive pages that a program may touch, and that have no frames until it does.
 *
 * @param permission the R, W and X bits of {@link PageTableEntry}; with none, the addresses are only reserved
 * @param offset where in the backing the first page lies
 */
public record LazyArea(MapArea.Kind kind, long start, long end, int permission, Backing backing, long offset) {
    /** An area of zeros. Its offsets are its addresses, so that neighbours can be joined. */
    public static LazyArea zeros(MapArea.Kind kind, long start, long end, int permission) {
        return new LazyArea(kind, start, end, permission, Backing.ZEROS, start);
    }

    public boolean isShared() {
        return backing instanceof Backing.Shared;
    }

    public long offsetOf(long address) {
        return offset + address - start;
    }

    /** The same mapping over other addresses, with the given permission. */
    public LazyArea over(long from, long to, int newPermission) {
        return new LazyArea(kind, from, to, newPermission, backing, offsetOf(from));
    }

    boolean continuesWith(LazyArea next) {
        boolean alike = kind == next.kind && permission == next.permission && backing == next.backing;
        return alike && end == next.start && offsetOf(end) == next.offset;
    }
}
