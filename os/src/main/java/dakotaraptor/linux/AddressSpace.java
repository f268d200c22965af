package dakotaraptor.linux;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.W;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.mm.LazyAreas;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.MemorySet;
import java.util.Map;

/**
 * Where a Linux program's areas go, and how many it may have. Its trap contexts and the trampoline are the book's.
 *
 * <pre>
 * the page that handlers return to
 * STACK_TOP      the main thread's stack, and room to lengthen it
 * MAPPINGS_TOP   what mmap places, downwards
 * ...
 * the heap, up to the break
 * the program's segments
 * </pre>
 */
final class AddressSpace {
    static final long STACK_TOP = Layout.USER_END - 2 * PAGE_SIZE;
    static final long MAPPINGS_TOP = STACK_TOP - LinuxLimits.MOST_STACK_BYTES - (1 << 20);

    /** Nothing is mapped below this, so that a null pointer always faults. */
    static final long LOWEST = 0x10000;

    /** A change in the middle of an area leaves two more. */
    private static final int MOST_NEW_AREAS = 2;

    final MemorySet memorySet;
    final LazyAreas areas;

    private final Linux linux;
    private final long heapStart;
    private long heapEnd;
    private int counted;

    /** Where the search for room begins: below the last mapping made, or above the highest one freed since. */
    private long searchFrom = MAPPINGS_TOP;

    private boolean everShared;

    AddressSpace(Linux linux, MemorySet memorySet, long heapStart) throws Failure {
        this.linux = linux;
        this.memorySet = memorySet;
        this.areas = memorySet.lazyAreas();
        this.heapStart = heapStart;
        this.heapEnd = heapStart;
        Errno.ENOMEM.when(linux.mappings + areas.all().size() > LinuxLimits.MAPPINGS_IN_SYSTEM, "too many mappings");
    }

    /** Fills a child's empty space with a copy of this one or, for {@code vfork}, with the very same frames. */
    AddressSpace copyInto(MemorySet child, boolean sameFrames) throws Failure {
        if (sameFrames) {
            for (LazyArea area : areas.all().values()) {
                child.lazyAreas().map(area);
                areas.alias(area.start(), area.end(), child.lazyAreas(), area);
            }
        } else {
            areas.copyTo(child.lazyAreas());
        }
        AddressSpace copy = new AddressSpace(linux, child, heapStart);
        copy.heapEnd = heapEnd;
        copy.everShared = everShared;
        return copy;
    }

    /** Ends a {@code vfork}: the parent also gets the heap as it is now, and the pages that the child touched first. */
    void giveBack(AddressSpace parent) throws Failure {
        parent.brk(Math.max(heapEnd, parent.heapEnd));
        for (LazyArea area : parent.areas.all().values()) {
            if (!area.isShared()) {
                areas.alias(area.start(), area.end(), parent.areas, area);
            }
        }
    }

    /** Whether another process may be able to change its memory. */
    boolean isShared() {
        return everShared;
    }

    /** Moves the break if it can, and returns where that then is. */
    long brk(long wanted) {
        if (wanted < heapStart || wanted > MAPPINGS_TOP) {
            return heapEnd;
        }
        long oldEnd = Layout.ceil(heapEnd);
        long newEnd = Layout.ceil(wanted);
        try {
            if (newEnd > oldEnd) {
                Errno.ENOMEM.when(!isFree(oldEnd, newEnd), "the heap has met a mapping");
                map(LazyArea.zeros(MapArea.Kind.HEAP, oldEnd, newEnd, R | W));
            } else if (newEnd < oldEnd) {
                unmap(newEnd, oldEnd);
            }
            heapEnd = wanted;
            return wanted;
        } catch (Failure noRoom) {
            return heapEnd;
        }
    }

    /** Lengthens the main thread's stack, as far as nothing is in the way. */
    void growStack(long bytes) throws Failure {
        LazyArea stack = areas.find(STACK_TOP - 1);
        long bottom = STACK_TOP - bytes;
        if (stack != null && !stack.isShared() && bottom < stack.start() && isFree(bottom, stack.start())) {
            map(LazyArea.zeros(stack.kind(), bottom, stack.start(), stack.permission()));
        }
    }

    boolean isFree(long start, long end) {
        Map.Entry<Long, LazyArea> below = areas.all().lowerEntry(end);
        return below == null || below.getValue().end() <= start;
    }

    /** Finds room for this many bytes, a whole number of pages. */
    long findRoom(long length) throws Failure {
        long end = searchFrom;
        for (LazyArea area : areas.all().headMap(end, false).descendingMap().values()) {
            if (end - area.end() >= length) {
                break;
            }
            end = area.start();
        }
        if (end - length >= LOWEST) {
            searchFrom = end - length;
            return searchFrom;
        }
        Errno.ENOMEM.when(searchFrom == MAPPINGS_TOP, "out of address space");
        searchFrom = MAPPINGS_TOP;
        return findRoom(length);
    }

    void map(LazyArea area) throws Failure {
        requireRoom();
        areas.map(area);
        everShared |= area.isShared();
        count();
    }

    /** This works even at the limit, unless it would make one area two. */
    void unmap(long start, long end) throws Failure {
        LazyArea first = areas.find(start);
        if (first != null && first.start() < start && end < first.end()) {
            requireRoom();
        }
        areas.unmap(start, end);
        searchFrom = Math.min(Math.max(searchFrom, end), MAPPINGS_TOP);
        count();
    }

    void protect(long start, long end, int permission) throws Failure {
        requireRoom();
        if ((permission & W) != 0) {
            areas.unshare(start, end);
        }
        areas.protect(start, end, permission);
        count();
    }

    /** Brings the system's count up to date. The space counts from its program's start to its {@link #release}. */
    void count() {
        linux.mappings += areas.all().size() - counted;
        counted = areas.all().size();
    }

    void release() {
        linux.mappings -= counted;
        counted = 0;
    }

    private void requireRoom() throws Failure {
        Errno.ENOMEM.when(
                counted + MOST_NEW_AREAS > LinuxLimits.MAPPINGS
                        || linux.mappings + MOST_NEW_AREAS > LinuxLimits.MAPPINGS_IN_SYSTEM,
                "too many mappings");
    }
}
