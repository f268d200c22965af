package dakotaraptor.inspect;

import static dakotaraptor.inspect.model.WalkedSpace.hex;

import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.PageTable;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.vm.memory.Ram;
import java.util.Locale;

/**
 * The monitor's view of a whole page table, as a tree. Neighbouring leaves with the same flags and consecutive frames
 * share a line. The tables may be any kernel's, so they can point anywhere, even at themselves.
 */
final class PageTableListing {
    private static final int ENTRIES = Layout.PAGE_SIZE / Long.BYTES;
    private static final int MOST_LINES = 2000;
    private static final int UNUSED_ADDRESS_BITS = Long.SIZE - 39;

    private final Ram ram;
    private final StringBuilder text = new StringBuilder();
    private int lines;

    private PageTableListing(Ram ram) {
        this.ram = ram;
    }

    static String of(WalkedSpace space) {
        if (!space.isPaged()) {
            return "paging is off\n";
        }
        PageTableListing listing = new PageTableListing(space.ram());
        listing.line(PageTable.ROOT_LEVEL + 1, "root table at " + hex(space.root()));
        listing.table(space.root(), PageTable.ROOT_LEVEL, 0);
        return listing.text + (listing.lines > MOST_LINES ? "... cut at " + MOST_LINES + " lines\n" : "");
    }

    private void table(long table, int level, long base) {
        if (!ram.contains(table, Layout.PAGE_SIZE)) {
            line(level, "not in RAM");
            return;
        }
        long size = PageTable.pageSize(level);
        for (int index = 0, count; index < ENTRIES && lines <= MOST_LINES; index += count) {
            long entry = entry(table, index);
            long address = (base + index * size) << UNUSED_ADDRESS_BITS >> UNUSED_ADDRESS_BITS;
            count = 1;
            if (!PageTableEntry.has(entry, PageTableEntry.V)) {
                continue;
            }
            String frame = hex(PageTableEntry.frame(entry));
            if (PageTableEntry.isLeaf(entry)) {
                count = runLength(table, index, size);
                String indices = count == 1 ? "[" + index + "]" : "[" + index + "-" + (index + count - 1) + "]";
                line(
                        level,
                        String.format(
                                Locale.ROOT,
                                "%-9s %s -> %s %s",
                                indices,
                                hex(address),
                                frame,
                                PageTableEntry.flags(entry)));
            } else if (level == 0) {
                line(level, "[" + index + "] has no R, W or X, so it maps nothing");
            } else {
                line(level, "[" + index + "] table at " + frame);
                table(PageTableEntry.frame(entry), level - 1, address);
            }
        }
    }

    private int runLength(long table, int first, long pageSize) {
        long entry = entry(table, first);
        int count = 1;
        while (first + count < ENTRIES) {
            long next = entry(table, first + count);
            if ((byte) next != (byte) entry
                    || PageTableEntry.frame(next) != PageTableEntry.frame(entry) + count * pageSize) {
                break;
            }
            count++;
        }
        return count;
    }

    private long entry(long table, int index) {
        return ram.load(table + (long) index * Long.BYTES, Long.BYTES);
    }

    private void line(int level, String line) {
        if (++lines <= MOST_LINES) {
            text.append("  ".repeat(PageTable.ROOT_LEVEL + 1 - level))
                    .append(line)
                    .append('\n');
        }
    }
}
