package dakotaraptor.explore.run;

import dakotaraptor.os.mm.Layout;
import java.util.BitSet;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;

/**
 * The addresses that one thread has been seen to write and another to use, in cells of four bytes. Each run starts from
 * what earlier runs found, so that even the first access to such a cell is a choice point. Any number of runs may read
 * one of these while nobody adds to it.
 */
public final class SharedMemory {
    static final int CELL_SHIFT = 2;

    private final LongObjectHashMap<BitSet> cellsByPage = new LongObjectHashMap<>();

    public void addAll(SharedMemory other) {
        other.cellsByPage.forEachKeyValue(
                (page, cells) -> cellsByPage.getIfAbsentPut(page, BitSet::new).or(cells));
    }

    public boolean isEmpty() {
        return cellsByPage.isEmpty();
    }

    public boolean contains(long address) {
        return cellsOf(address >>> Layout.PAGE_SHIFT).get(Layout.pageOffset(address) >> CELL_SHIFT);
    }

    void add(long page, int cell) {
        cellsByPage.getIfAbsentPut(page, BitSet::new).set(cell);
    }

    BitSet cellsOf(long page) {
        return cellsByPage.getIfAbsent(page, BitSet::new);
    }
}
