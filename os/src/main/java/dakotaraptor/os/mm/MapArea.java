package dakotaraptor.os.mm;

import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;

/** Consecutive pages of an address space that share a purpose and a permission. It owns the frames behind them. */
public final class MapArea {
    /** What an area is for. */
    public enum Kind {
        PROGRAM,
        HEAP,
        USER_STACK,
        TRAP_CONTEXT,
        KERNEL_STACK,
        /** What a program mapped for itself. */
        MAPPING
    }

    final LongArrayList frames = new LongArrayList(2);

    private final Kind kind;
    private final long start;
    private final int permission;

    MapArea(Kind kind, long start, int permission) {
        this.kind = kind;
        this.start = start;
        this.permission = permission;
    }

    public Kind kind() {
        return kind;
    }

    public long start() {
        return start;
    }

    public long end() {
        return start + (long) pages() * Layout.PAGE_SIZE;
    }

    /** The R, W, X and U bits of {@link PageTableEntry}. */
    public int permission() {
        return permission;
    }

    public int pages() {
        return frames.size();
    }

    public long frame(int page) {
        return frames.get(page);
    }
}
