package dakotaraptor.explore.run;

import static dakotaraptor.explore.run.SharedMemory.CELL_SHIFT;
import static dakotaraptor.os.mm.Layout.PAGE_SHIFT;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import java.util.Arrays;
import java.util.BitSet;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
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

    /** Above any address, virtual or physical. */
    private static final int SPACE_SHIFT = 40;

    // A cell holds these flags, and above them one more than the number of its first visitor.
    private static final int SHARED = 1;
    private static final int WRITTEN = 2;
    private static final int VISITED_BY_MANY = 4;
    private static final int VISITOR_SHIFT = 3;

    /** How many threads are alive. */
    int threads;

    private final int space;
    private final Machine machine;
    private final SharedMemory known;
    private final SharedMemory discovered;
    private final LongObjectHashMap<Page> pages = new LongObjectHashMap<>();
    private final @Nullable Page[] recent = new Page[RECENT_PAGES];

    /** Changes whenever the frames may have. */
    private int mapping;

    /** A mapped page of the process. */
    final class Page {
        private final long number;
        private final int[] cells = new int[CELLS];

        private long frame;
        private int mapping;
        private boolean isCommon;

        private Page(long number) {
            this.number = number;
            BitSet shared = known.cellsOf(number);
            for (int cell = shared.nextSetBit(0); cell >= 0; cell = shared.nextSetBit(cell + 1)) {
                cells[cell] = SHARED;
            }
        }

        /** Whether other processes may have it too. All of such a page counts as shared. */
        boolean isCommon() {
            return isCommon;
        }

        long physical(long address) {
            return frame + (address & (PAGE_SIZE - 1));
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
            boolean shared = isCommon;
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
    Footprints(int space, Machine machine, SharedMemory known, SharedMemory discovered) {
        this.space = space;
        this.machine = machine;
        this.known = known;
        this.discovered = discovered;
    }

    /** Tells this address space from every other of the run. */
    int number() {
        return space;
    }

    /** The page at {@code address} of the running thread, or null if an access there will fault. */
    @Nullable
    Page page(TaskControlBlock task, long address, boolean hasForked) {
        long number = address >>> PAGE_SHIFT;
        Page page = recent[slot(number)];
        return page != null && page.number == number ? page : find(task, number, hasForked);
    }

    /** A number for the cell at {@code address} that is the same in all processes which have that very memory. */
    long nameOf(TaskControlBlock task, long address, boolean hasForked) {
        long physical = hasForked ? commonPlaceOf(task, address) : -1;
        return (physical >= 0 ? physical : address + ((long) space << SPACE_SHIFT)) >>> CELL_SHIFT;
    }

    /** Where the memory is, if it is mapped so that other processes may have it too; or else -1. */
    private static long commonPlaceOf(TaskControlBlock task, long address) {
        MemorySet memorySet = task.process().memorySet();
        LazyArea area = memorySet.lazyAreas().find(address);
        try {
            return area != null && area.isShared() ? memorySet.user().translate(address, PageTableEntry.R) : -1;
        } catch (Failure unreadable) {
            return -1;
        }
    }

    /** The kernel may have given pages other frames. */
    void forgetFrames() {
        Arrays.fill(recent, null);
        mapping++;
    }

    /** Forgets a stack that is no longer in use. The next thread to get it shares nothing with the last. */
    void forget(long start, long end) {
        if (threads > 0) {
            LongArrayList stack = new LongArrayList();
            pages.forEachKey(number -> {
                if (number >= start >>> PAGE_SHIFT && number < end >>> PAGE_SHIFT) {
                    stack.add(number);
                }
            });
            stack.each(pages::remove);
            forgetFrames();
        }
    }

    private @Nullable Page find(TaskControlBlock task, long number, boolean hasForked) {
        Page page = pages.get(number);
        if (page == null || page.mapping != mapping) {
            long frame = machine.hart().debugTranslate(number << PAGE_SHIFT);
            if (!machine.ram().contains(frame, PAGE_SIZE)) {
                return null;
            }
            page = pages.getIfAbsentPutWithKey(number, Page::new);
            page.frame = frame;
            page.mapping = mapping;
            page.isCommon = hasForked && commonPlaceOf(task, number << PAGE_SHIFT) >= 0;
        }
        recent[slot(number)] = page;
        return page;
    }

    private static int slot(long number) {
        return (int) number & (RECENT_PAGES - 1);
    }
}
