package dakotaraptor.os.mm;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.U;
import static dakotaraptor.os.mm.PageTableEntry.W;
import static dakotaraptor.os.mm.PageTableEntry.X;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Undo;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Segment;
import java.util.List;
import java.util.TreeSet;

/**
 * A program loaded into a new address space, which has no threads yet.
 *
 * @param ustackBase where the stack of thread 0 will start: one guard page above the highest segment
 */
public record ProgramImage(MemorySet memorySet, long ustackBase, long entry) {
    /** The book's {@code MemorySet::from_elf}. The caller owns the new space. */
    public static ProgramImage fromElf(Memory memory, ElfFile elf) throws Failure {
        List<Segment> segments = loadable(elf);
        // Segments may share a page, so cut the pages into runs within which the same segments apply.
        TreeSet<Long> cuts = new TreeSet<>();
        for (Segment segment : segments) {
            cuts.add(Layout.floor(segment.virtualAddress()));
            cuts.add(Layout.ceil(segment.virtualAddress() + segment.memorySize()));
        }
        try (Undo undo = new Undo()) {
            MemorySet space = undo.track(memory.newUserSpace());
            long start = cuts.first();
            for (long end : cuts.tailSet(start, false)) {
                int permission = permissionAt(start, segments);
                if (permission != 0) {
                    space.insertFramedArea(MapArea.Kind.PROGRAM, start, end, permission | U);
                }
                start = end;
            }
            for (Segment segment : segments) {
                copy(memory, space, elf.bytes(), segment);
            }
            return undo.commit(new ProgramImage(space, cuts.last() + PAGE_SIZE, elf.entry()));
        }
    }

    private static List<Segment> loadable(ElfFile elf) throws Failure {
        List<Segment> segments = elf.segments();
        if (segments.size() > Limits.SEGMENTS) {
            throw new Failure("a program has at most " + Limits.SEGMENTS + " segments, not " + segments.size());
        }
        for (Segment segment : segments) {
            if (!Layout.isUserRange(segment.virtualAddress(), segment.memorySize())) {
                throw new Failure("a segment lies outside the user address space");
            }
        }
        return segments;
    }

    private static int permissionAt(long page, List<Segment> segments) {
        int permission = 0;
        for (Segment segment : segments) {
            long start = segment.virtualAddress();
            if (Layout.floor(start) <= page && page < start + segment.memorySize()) {
                permission |= permissionOf(segment);
            }
        }
        return permission;
    }

    private static int permissionOf(Segment segment) {
        // Sv39 has no page that is writable but not readable.
        return (segment.readable() ? R : 0) | (segment.writable() ? R | W : 0) | (segment.executable() ? X : 0);
    }

    private static void copy(Memory memory, MemorySet space, byte[] file, Segment segment) {
        if (permissionOf(segment) == 0) {
            return;
        }
        int done = 0;
        while (done < segment.fileSize()) {
            long address = segment.virtualAddress() + done;
            int count = Math.min(segment.fileSize() - done, PAGE_SIZE - Layout.pageOffset(address));
            memory.hardware().writeBytes(space.translate(address), file, segment.fileOffset() + done, count);
            done += count;
        }
    }
}
