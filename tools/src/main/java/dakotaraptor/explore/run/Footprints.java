package dakotaraptor.explore.run;

import static dakotaraptor.explore.run.SharedMemory.CELL_SHIFT;
import static dakotaraptor.os.mm.Layout.PAGE_SHIFT;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.vm.board.Machine;
import java.util.BitSet;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which threads of one process have touched which of its memory. It tells shared accesses from private ones, so that
 * private work costs the search no choices. What a thread does while it is the only one leaves no mark, and memory
 * that is only read is not shared.
 */
final class Footprints {
    private static final int CELLS = PAGE_SIZE >> CELL_SHIFT;
    private static final int RECENT_PAGES = 16;

    // A cell holds these flags, and above them one more than the number of its first visitor.
    private static final int SHARED = 1;
    private static final int WRITTEN = 2;
    private static final int VISITED_BY_MANY = 4;
    private static final int VISITOR_SHIFT = 3;

    /** How many threads are alive. */
    int threads;

    private final Machine machine;
    private final SharedMemory known;
    private final SharedMemory discovered;
    private final LongObjectHashMap<Page> pages = new LongObjectHashMap<>();
    private final @Nullable Page[] recent = new Page[RECENT_PAGES];

    /** A mapped page of the process. */
    final class Page {
        private final long number;
        private final long frame;
        private final int[] cells = new int[CELLS];

        private Page(long number, long frame) {
            this.number = number;
            this.frame = frame;
            BitSet shared = known.cellsOf(number);
            for (int cell = shared.nextSetBit(0); cell >= 0; cell = shared.nextSetBit(cell + 1)) {
                cells[cell] = SHARED;
            }
        }

        /** The aligned eight bytes around {@code address}. */
        long word(long address) {
            return machine.ram().loadWord(frame + (address & (PAGE_SIZE - Long.BYTES)));
        }

        /** Notes an access, and returns whether it is to shared memory. */
        boolean touch(Strand visitor, long address, int size, boolean writes) {
            int offset = (int) address & (PAGE_SIZE - 1);
            int first = offset >> CELL_SHIFT;
            int last = Math.min(offset + size - 1, PAGE_SIZE - 1) >> CELL_SHIFT;
            boolean shared = false;
            for (int cell = first; cell <= last; cell++) {
                shared |= touchCell(visitor.id() + 1, cell, writes);
            }
            return shared;
        }

        private boolean touchCell(int visitor, int cell, boolean writes) {
            int marks = cells[cell];
            if ((marks & SHARED) != 0 || threads == 1) {
                return (marks & SHARED) != 0;
            }
            int firstVisitor = marks >>> VISITOR_SHIFT;
            marks |= writes ? WRITTEN : 0;
            marks |= firstVisitor == 0 ? visitor << VISITOR_SHIFT : firstVisitor != visitor ? VISITED_BY_MANY : 0;
            boolean shared = (marks & (WRITTEN | VISITED_BY_MANY)) == (WRITTEN | VISITED_BY_MANY);
            cells[cell] = shared ? SHARED : marks;
            if (shared) {
                discovered.add(number, cell);
            }
            return shared;
        }
    }

    /** Starts from what is {@code known} to be shared, and adds what it finds to {@code discovered}. */
    Footprints(Machine machine, SharedMemory known, SharedMemory discovered) {
        this.machine = machine;
        this.known = known;
        this.discovered = discovered;
    }

    /** The page at {@code address}, or null if an access there will fault. The process must be running. */
    @Nullable
    Page page(long address) {
        long number = address >>> PAGE_SHIFT;
        Page page = recent[slot(number)];
        return page != null && page.number == number ? page : find(number);
    }

    /** Forgets a stack that has been unmapped. The next thread to get this TID shares nothing with the last. */
    void forget(long start, long end) {
        for (long number = start >>> PAGE_SHIFT; number < end >>> PAGE_SHIFT; number++) {
            pages.remove(number);
            recent[slot(number)] = null;
        }
    }

    private @Nullable Page find(long number) {
        Page page = pages.get(number);
        if (page == null) {
            long frame = machine.hart().debugTranslate(number << PAGE_SHIFT);
            if (!machine.ram().contains(frame, PAGE_SIZE)) {
                return null;
            }
            page = new Page(number, frame);
            pages.put(number, page);
        }
        recent[slot(number)] = page;
        return page;
    }

    private static int slot(long number) {
        return (int) number & (RECENT_PAGES - 1);
    }
}
