package dakotaraptor.os.mm;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.U;
import static dakotaraptor.os.mm.PageTableEntry.W;
import static dakotaraptor.os.mm.PageTableEntry.X;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.base.Undo;
import dakotaraptor.vm.board.Hardware;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;

/**
 * An address space: a page table, the areas mapped in it, and the trampoline. A method that fails leaves the space as
 * it was, and one that unmaps also flushes.
 */
public final class MemorySet implements Resource {
    private static final long SV39 = 8L << 60;
    private static final int ASID_SHIFT = 44;

    private final Hardware hardware;
    private final FrameAllocator frames;
    private final AsidAllocator asids;
    private final PageTable pageTable;
    private final LongObjectHashMap<MapArea> areas = new LongObjectHashMap<>();
    private final LazyAreas lazyAreas;
    private int asid;
    private int pages;
    private long heapEnd = Layout.HEAP_BASE;

    private MemorySet(Hardware hardware, FrameAllocator frames, AsidAllocator asids, int asid) throws Failure {
        this.hardware = hardware;
        this.frames = frames;
        this.asids = asids;
        this.asid = asid;
        this.pageTable = new PageTable(hardware, frames);
        this.lazyAreas = new LazyAreas(hardware, frames, this);
    }

    /** A space with nothing in it but the trampoline. */
    static MemorySet newBare(Hardware hardware, FrameAllocator frames, AsidAllocator asids, int asid) throws Failure {
        try (Undo undo = new Undo()) {
            MemorySet space = undo.track(new MemorySet(hardware, frames, asids, asid));
            space.pageTable.map(Layout.TRAMPOLINE, KernelImage.STRAMPOLINE, R | X, 0);
            return undo.commit(space);
        }
    }

    /** The book's {@code from_existed_user}: a new space with a copy of every page of this one. */
    public MemorySet duplicate() throws Failure {
        try (Undo undo = new Undo()) {
            MemorySet copy = undo.track(newBare(hardware, frames, asids, AsidAllocator.NONE));
            for (MapArea original : areas) {
                MapArea area = new MapArea(original.kind(), original.start(), original.permission());
                copy.areas.put(area.start(), area);
                for (int page = 0; page < original.pages(); page++) {
                    copy.append(area, frames.allocCopyOf(original.frame(page)));
                }
            }
            copy.heapEnd = heapEnd;
            return undo.commit(copy);
        }
    }

    /** Maps fresh zeroed frames from {@code start} to {@code end}, both on page boundaries. */
    public MapArea insertFramedArea(MapArea.Kind kind, long start, long end, int permission) throws Failure {
        if (PageTableEntry.has(permission, U) && !Layout.isUserRange(start, end - start)) {
            throw new Failure("out of address space");
        }
        MapArea area = new MapArea(kind, start, permission);
        grow(area, end);
        areas.put(start, area);
        return area;
    }

    public void removeAreaWithStart(long start) {
        shrink(areas.remove(start), start);
    }

    /** Maps physical memory at its own address, in 2 MiB pages where they fit. The space does not own it. */
    void mapIdentical(long start, long end, int permission) throws Failure {
        long large = PageTable.pageSize(1);
        long address = start;
        while (address < end) {
            int level = address % large == 0 && end - address >= large ? 1 : 0;
            pageTable.map(address, address, permission, level);
            address += PageTable.pageSize(level);
        }
    }

    /** Lengthens the heap, and returns where it ended before. */
    public long growHeap(long increment) throws Failure {
        if (!Layout.isUserRange(heapEnd, increment)) {
            throw new Failure("the heap cannot grow by " + increment + " bytes");
        }
        long oldEnd = heapEnd;
        long limit = Layout.ceil(oldEnd + increment);
        if (oldEnd > Layout.HEAP_BASE) {
            grow(areas.get(Layout.HEAP_BASE), limit);
        } else if (increment > 0) {
            insertFramedArea(MapArea.Kind.HEAP, Layout.HEAP_BASE, limit, R | W | U);
        }
        heapEnd += increment;
        return oldEnd;
    }

    /** The value of {@code satp} that selects this space. It holds only until another space is asked for its own. */
    public long token() {
        if (asid == AsidAllocator.NONE) {
            asid = asids.lendTo(this);
        }
        return SV39 | (long) asid << ASID_SHIFT | pageTable.root() >>> Layout.PAGE_SHIFT;
    }

    void forgetAsid() {
        asid = AsidAllocator.NONE;
    }

    /** The physical address behind {@code address}, whatever its permission, or {@link PageTable#UNMAPPED}. */
    public long translate(long address) {
        return pageTable.translate(address, 0);
    }

    public PageTable pageTable() {
        return pageTable;
    }

    /** The program's own view of this space, through which system calls reach its memory. */
    public UserMemory user() {
        return new UserMemory(hardware, pageTable, lazyAreas, true);
    }

    /** The same view for a tool that only reads: a page that has no frame yet is given none. */
    public UserMemory observed() {
        return new UserMemory(hardware, pageTable, lazyAreas, false);
    }

    public LazyAreas lazyAreas() {
        return lazyAreas;
    }

    /** The areas that have all their frames, lowest first. */
    public List<MapArea> areas() {
        List<MapArea> sorted = new ArrayList<>(areas.values());
        sorted.sort((a, b) -> Long.compareUnsigned(a.start(), b.start()));
        return sorted;
    }

    /** How many frames the areas own. */
    public int pages() {
        return pages + lazyAreas.resident();
    }

    @Override
    public void close() {
        if (asid != AsidAllocator.NONE) {
            asids.takeBack(asid);
        }
        if (!lazyAreas.all().isEmpty()) {
            lazyAreas.unmap(0, Layout.USER_END);
        }
        for (MapArea area : areas) {
            area.frames.forEach(frames::dealloc);
        }
        areas.clear();
        pages = 0;
        pageTable.close();
    }

    private void grow(MapArea area, long end) throws Failure {
        long oldEnd = area.end();
        if ((end - oldEnd) / PAGE_SIZE > frames.free()) {
            throw new Failure(Failure.Kind.EXHAUSTED, "out of frames");
        }
        try {
            while (area.end() != end) {
                append(area, frames.alloc());
            }
        } catch (Failure failure) {
            shrink(area, oldEnd);
            throw failure;
        }
    }

    /** Makes {@code frame} the next page of the area, or frees it. */
    private void append(MapArea area, long frame) throws Failure {
        mapPage(area.end(), frame, area.permission());
        area.frames.add(frame);
        pages++;
    }

    private void shrink(MapArea area, long end) {
        while (area.end() != end) {
            frames.dealloc(area.frames.removeAtIndex(area.pages() - 1));
            pages--;
            unmapPage(area.end());
        }
    }

    /** Maps a page to {@code frame}, or frees that. */
    void mapPage(long page, long frame, int permission) throws Failure {
        try {
            pageTable.map(page, frame, permission, 0);
        } catch (Failure failure) {
            frames.dealloc(frame);
            throw failure;
        }
    }

    void unmapPage(long page) {
        boolean freedTable = pageTable.unmap(page);
        // A flush by address covers only the leaf, and a hart may also have cached the way to it.
        if (freedTable && asid != AsidAllocator.NONE) {
            hardware.flushTlb(asid);
        } else {
            flush(page);
        }
    }

    void flush(long page) {
        if (asid != AsidAllocator.NONE) {
            hardware.flushTlb(page, asid);
        }
    }
}
