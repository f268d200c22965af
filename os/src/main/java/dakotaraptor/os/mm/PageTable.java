package dakotaraptor.os.mm;

import static dakotaraptor.os.mm.PageTableEntry.V;
import static dakotaraptor.os.mm.PageTableEntry.frame;
import static dakotaraptor.os.mm.PageTableEntry.has;
import static dakotaraptor.os.mm.PageTableEntry.isLeaf;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.vm.board.Hardware;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;

/**
 * An Sv39 page table in guest RAM, which the hart walks. It owns the frames of its own tables, not those it maps, and
 * frees a table as soon as that is empty. Flushing the TLB is the caller's job.
 */
public final class PageTable implements Resource {
    /** What {@link #translate} returns for an address that is not mapped as asked. */
    public static final long UNMAPPED = -1;

    public static final int ROOT_LEVEL = 2;

    private static final int INDEX_BITS = 9;

    private final Hardware hardware;
    private final FrameAllocator frames;
    private final long root;

    /** Every table's frame, and how many valid entries it holds. */
    private final LongIntHashMap tables = new LongIntHashMap();

    PageTable(Hardware hardware, FrameAllocator frames) throws Failure {
        this.hardware = hardware;
        this.frames = frames;
        this.root = newTable();
    }

    /** How many bytes a leaf at {@code level} maps. */
    public static long pageSize(int level) {
        return 1L << (Layout.PAGE_SHIFT + level * INDEX_BITS);
    }

    /** The physical address of the entry for {@code address} in a table of the given level. */
    public static long slot(long table, long address, int level) {
        long index = address >>> (Layout.PAGE_SHIFT + level * INDEX_BITS) & ((1 << INDEX_BITS) - 1);
        return table + index * Long.BYTES;
    }

    public long root() {
        return root;
    }

    /** Maps one page: 4 KiB at level 0, or 2 MiB at level 1. */
    void map(long address, long frame, int permission, int leafLevel) throws Failure {
        long table = root;
        try {
            for (int level = ROOT_LEVEL; level > leafLevel; level--) {
                long slot = slot(table, address, level);
                if (!has(hardware.loadWord(slot), V)) {
                    fill(slot, PageTableEntry.of(newTable(), 0));
                }
                table = frame(hardware.loadWord(slot));
            }
        } catch (Failure noFrame) {
            prune(root, address, ROOT_LEVEL);
            throw noFrame;
        }
        long slot = slot(table, address, leafLevel);
        if (has(hardware.loadWord(slot), V)) {
            throw new Failure("0x" + Long.toHexString(address) + " is already mapped");
        }
        fill(slot, PageTableEntry.of(frame, permission));
    }

    /** Unmaps one page, and returns whether a table went with it. */
    boolean unmap(long address) {
        int before = tables.size();
        prune(root, address, ROOT_LEVEL);
        return tables.size() != before;
    }

    /** The physical address behind {@code address} if its page has all of {@code permission}, or {@link #UNMAPPED}. */
    public long translate(long address, int permission) {
        long table = root;
        for (int level = ROOT_LEVEL; level >= 0; level--) {
            long entry = hardware.loadWord(slot(table, address, level));
            if (!has(entry, V)) {
                break;
            }
            if (isLeaf(entry)) {
                return has(entry, permission) ? frame(entry) + (address & (pageSize(level) - 1)) : UNMAPPED;
            }
            table = frame(entry);
        }
        return UNMAPPED;
    }

    /** Gives a mapped 4 KiB page another frame or permission. */
    void remap(long address, long frame, int permission) {
        long slot = slot(root, address, ROOT_LEVEL);
        for (int level = ROOT_LEVEL - 1; level >= 0; level--) {
            slot = slot(frame(hardware.loadWord(slot)), address, level);
        }
        hardware.storeWord(slot, PageTableEntry.of(frame, permission));
    }

    /** The first 4 KiB page from {@code start} that is mapped, or else {@code end}. A missing table is one stride. */
    public long firstMapped(long start, long end) {
        long address = start;
        while (address < end) {
            int level = ROOT_LEVEL;
            long entry = hardware.loadWord(slot(root, address, level));
            while (has(entry, V) && level > 0) {
                entry = hardware.loadWord(slot(frame(entry), address, --level));
            }
            if (has(entry, V)) {
                return address;
            }
            address = (address | pageSize(level) - 1) + 1;
        }
        return end;
    }

    @Override
    public void close() {
        tables.forEachKey(frames::dealloc);
        tables.clear();
    }

    private long newTable() throws Failure {
        long table = frames.alloc();
        tables.put(table, 0);
        return table;
    }

    private void fill(long slot, long entry) {
        hardware.storeWord(slot, entry);
        tables.addToValue(Layout.floor(slot), 1);
    }

    /** Removes the leaf for {@code address}, if any, and the tables below {@code table} that are then empty. */
    private void prune(long table, long address, int level) {
        long slot = slot(table, address, level);
        long entry = hardware.loadWord(slot);
        if (!has(entry, V)) {
            return;
        }
        if (!isLeaf(entry)) {
            long child = frame(entry);
            prune(child, address, level - 1);
            if (tables.get(child) > 0) {
                return;
            }
            tables.remove(child);
            frames.dealloc(child);
        }
        hardware.storeWord(slot, 0);
        tables.addToValue(table, -1);
    }
}
