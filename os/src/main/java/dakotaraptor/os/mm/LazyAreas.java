package dakotaraptor.os.mm;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.PageTable.UNMAPPED;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.U;
import static dakotaraptor.os.mm.PageTableEntry.W;

import dakotaraptor.os.base.Failure;
import dakotaraptor.vm.board.Hardware;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Demand paging: the areas of an address space whose frames come on first {@link #touch}. A book's program has none.
 *
 * <p>The areas do not overlap, and say what the program may do. The page table says which pages have a frame so far,
 * and each of its entries owns one reference to that frame. Ranges are whole pages of the lower half.
 */
public final class LazyAreas {
    private final Hardware hardware;
    private final FrameAllocator frames;
    private final MemorySet space;
    private final NavigableMap<Long, LazyArea> areas = new TreeMap<>();
    private int resident;

    LazyAreas(Hardware hardware, FrameAllocator frames, MemorySet space) {
        this.hardware = hardware;
        this.frames = frames;
        this.space = space;
    }

    public @Nullable LazyArea find(long address) {
        Map.Entry<Long, LazyArea> below = areas.floorEntry(address);
        return below != null && address < below.getValue().end() ? below.getValue() : null;
    }

    /** The areas by their starts. */
    public NavigableMap<Long, LazyArea> all() {
        return Collections.unmodifiableNavigableMap(areas);
    }

    /** How many pages have a frame. */
    public int resident() {
        return resident;
    }

    /** Whether areas with all of {@code permission} cover every byte of the range. */
    public boolean allow(long start, long end, int permission) {
        LazyArea area = find(start);
        while (area != null && PageTableEntry.has(area.permission(), permission)) {
            if (end <= area.end()) {
                return true;
            }
            area = areas.get(area.end());
        }
        return false;
    }

    /** Adds an area, in place of whatever lay there. */
    public void map(LazyArea area) {
        area.backing().retain();
        unmap(area.start(), area.end());
        areas.put(area.start(), area);
        joinAt(area.start());
        joinAt(area.end());
    }

    public void unmap(long start, long end) {
        discard(start, end);
        Collection<LazyArea> gone = cutOut(start, end);
        for (LazyArea area : gone) {
            area.backing().release();
        }
        gone.clear();
    }

    public void protect(long start, long end, int permission) {
        for (LazyArea area : List.copyOf(cutOut(start, end))) {
            areas.put(area.start(), area.over(area.start(), area.end(), permission));
            joinAt(area.start());
        }
        joinAt(end);
        for (long page = firstResident(start, end); page < end; page = firstResident(page + PAGE_SIZE, end)) {
            space.pageTable().remap(page, space.translate(page), entryBits(permission));
            space.flush(page);
        }
    }

    /** Takes the frames away and leaves the areas, so that the next touch goes to the backing again. */
    public void discard(long start, long end) {
        for (long page = firstResident(start, end); page < end; page = firstResident(page + PAGE_SIZE, end)) {
            frames.dealloc(space.translate(page));
            space.unmapPage(page);
            resident--;
        }
    }

    /** Gives a frame to the page of {@code address} if an area allows the access, and returns whether one does. */
    public boolean touch(long address, int permission) throws Failure {
        LazyArea area = find(address);
        if (area == null || !PageTableEntry.has(area.permission(), permission)) {
            return false;
        }
        long page = Layout.floor(address);
        if (space.translate(page) == UNMAPPED) {
            enter(page, frameFor(area.backing(), area.offsetOf(page)), area.permission());
        }
        return true;
    }

    /** Copies a page as a touch would find it, but takes no frame: for tools, which may change nothing. */
    public boolean peek(long page, byte[] zeros) {
        long frame = space.translate(page);
        LazyArea area = find(page);
        if (frame != UNMAPPED) {
            hardware.readBytes(frame, zeros, 0, PAGE_SIZE);
        } else if (area != null) {
            area.backing().read(area.offsetOf(page), zeros);
        }
        return frame != UNMAPPED || area != null;
    }

    /** Maps the frames of a range again, wherever {@code area} of {@code other}, which may be this, still has none. */
    public void alias(long start, long end, LazyAreas other, LazyArea area) throws Failure {
        for (long page = firstResident(start, end); page < end; page = firstResident(page + PAGE_SIZE, end)) {
            long to = area.start() + page - start;
            if (other.space.translate(to) == UNMAPPED) {
                other.enter(to, frames.share(space.translate(page)), area.permission());
            }
        }
    }

    /** Gives an empty space these areas, with copies of the private pages that can be written. It shares the rest. */
    public void copyTo(LazyAreas child) throws Failure {
        for (LazyArea area : areas.values()) {
            child.map(area);
            alias(area.start(), area.end(), child, area);
            if (PageTableEntry.has(area.permission(), W)) {
                child.unshare(area.start(), area.end());
            }
        }
    }

    /** Gives each private page of the range a frame of its own, as it must have before it becomes writable. */
    public void unshare(long start, long end) throws Failure {
        for (long page = firstResident(start, end); page < end; page = firstResident(page + PAGE_SIZE, end)) {
            LazyArea area = find(page);
            long frame = space.translate(page);
            if (area != null && !area.isShared() && frames.isShared(frame)) {
                space.pageTable().remap(page, frames.allocCopyOf(frame), entryBits(area.permission()));
                space.flush(page);
                frames.dealloc(frame);
            }
        }
    }

    private long frameFor(Backing backing, long offset) throws Failure {
        if (backing instanceof Backing.Shared shared) {
            return frames.share(shared.frame(offset));
        }
        long frame = frames.alloc();
        if (backing != Backing.ZEROS) {
            byte[] contents = new byte[PAGE_SIZE];
            backing.read(offset, contents);
            hardware.writeBytes(frame, contents, 0, PAGE_SIZE);
        }
        return frame;
    }

    /** Maps a page to {@code frame}, or frees that. */
    private void enter(long page, long frame, int permission) throws Failure {
        space.mapPage(page, frame, entryBits(permission));
        resident++;
    }

    /** Sv39 has no leaf without a permission, so a page that the program may not touch is one without U. */
    private static int entryBits(int permission) {
        return permission == 0 ? R : permission | U;
    }

    private long firstResident(long start, long end) {
        return space.pageTable().firstMapped(start, end);
    }

    /** Splits the areas that straddle either end of the range, and returns a view of those within it. */
    private Collection<LazyArea> cutOut(long start, long end) {
        splitAt(start);
        splitAt(end);
        return areas.subMap(start, end).values();
    }

    private void splitAt(long address) {
        LazyArea area = find(address);
        if (area != null && area.start() != address) {
            areas.put(area.start(), area.over(area.start(), address, area.permission()));
            areas.put(address, area.over(address, area.end(), area.permission()));
            area.backing().retain();
        }
    }

    private void joinAt(long address) {
        LazyArea lower = find(address - 1);
        LazyArea upper = areas.get(address);
        if (lower != null && upper != null && lower.continuesWith(upper)) {
            areas.put(lower.start(), lower.over(lower.start(), upper.end(), lower.permission()));
            areas.remove(address);
            upper.backing().release();
        }
    }
}
