package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.EACCES;
import static dakotaraptor.linux.abi.Errno.EEXIST;
import static dakotaraptor.linux.abi.Errno.EFAULT;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.ENOMEM;
import static dakotaraptor.linux.abi.Errno.EPERM;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.W;
import static dakotaraptor.os.mm.PageTableEntry.X;

import dakotaraptor.linux.file.TransferCalls;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Backing;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.PageTable;
import dakotaraptor.os.mm.SharedPages;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;
import java.util.Collection;

/** The calls that change what a program has mapped. */
final class MemoryCalls {
    private static final int PROT_READ = 1;
    private static final int PROT_WRITE = 2;
    private static final int PROT_EXEC = 4;
    /** With {@code PROT_SEM} and {@code PROT_GROWSDOWN}, which change nothing here. */
    private static final int PROT_KNOWN = 0x100_000f;

    private static final int MAP_TYPE = 0xf;
    private static final int MAP_PRIVATE = 2;
    private static final int MAP_SHARED_VALIDATE = 3;
    private static final int MAP_FIXED = 0x10;
    private static final int MAP_ANONYMOUS = 0x20;
    private static final int MAP_HUGETLB = 0x4_0000;
    private static final int MAP_FIXED_NOREPLACE = 0x10_0000;

    private static final int MREMAP_MAYMOVE = 1;
    private static final int MREMAP_FIXED = 2;

    private static final int MADV_DONTNEED = 4;
    /** A bit for each piece of advice that a kernel may take without any program being able to tell. */
    private static final int MADV_HINTS = 0b11_0011_1111_0001_0000_1111;

    private static final int MS_ASYNC = 1;
    private static final int MS_INVALIDATE = 2;
    private static final int MS_SYNC = 4;

    private MemoryCalls() {}

    static Step mmap(LinuxThread caller, long hint, long size, int prot, int flags, int fd, long offset)
            throws Failure {
        AddressSpace space = caller.process.space;
        int type = flags & MAP_TYPE;
        boolean shared = type != MAP_PRIVATE;
        boolean anonymous = (flags & MAP_ANONYMOUS) != 0;
        requireAligned(offset);
        Backing file = anonymous
                ? null
                : TransferCalls.backing(FileCalls.client(caller), fd, shared, (prot & PROT_WRITE) != 0);
        EINVAL.when(size == 0, "an empty mapping");
        EINVAL.when(type == 0 || type > MAP_SHARED_VALIDATE, "a mapping is either shared or private");
        ENOMEM.when(!Layout.isUserRange(0, size) || (flags & MAP_HUGETLB) != 0, "no room for such a mapping");
        EINVAL.when(!anonymous && (offset < 0 || offset > Long.MAX_VALUE - Layout.USER_END), "no such offset");
        long length = Layout.ceil(size);
        long start = place(space, hint, length, flags);
        LazyArea area = LazyArea.zeros(MapArea.Kind.MAPPING, start, start + length, permissionOf(prot));
        if (file != null || shared) {
            Backing backing =
                    file != null ? file : new SharedPages(caller.linux().kernel.memory());
            area = new LazyArea(area.kind(), start, area.end(), area.permission(), backing, anonymous ? 0 : offset);
        }
        space.map(area);
        return Step.done(start);
    }

    private static long place(AddressSpace space, long hint, long length, int flags) throws Failure {
        if ((flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) != 0) {
            ENOMEM.when(!Layout.isUserRange(hint, length), "outside the address space");
            requireAligned(hint);
            EPERM.when(hint < AddressSpace.LOWEST, "too near the null pointer");
            EEXIST.when((flags & MAP_FIXED_NOREPLACE) != 0 && !space.isFree(hint, hint + length), "already mapped");
            return hint;
        }
        long start = Layout.floor(hint);
        boolean usable = start >= AddressSpace.LOWEST && Layout.isUserRange(start, length);
        return usable && space.isFree(start, start + length) ? start : space.findRoom(length);
    }

    static Step munmap(AddressSpace space, long start, long size) throws Failure {
        requireAligned(start);
        EINVAL.when(size == 0 || !Layout.isUserRange(start, size), "not a range of addresses");
        space.unmap(start, Layout.ceil(start + size));
        return Step.OK;
    }

    static Step mprotect(AddressSpace space, long start, long size, int prot) throws Failure {
        EINVAL.when((prot & ~PROT_KNOWN) != 0, "unknown protection");
        long end = mappedEnd(space, start, size);
        for (LazyArea area : within(space, start, end)) {
            boolean readOnly = area.backing() instanceof Backing.Shared shared && !shared.isWritable();
            EACCES.when(readOnly && (prot & PROT_WRITE) != 0, "the file is not open for writing");
        }
        if (start < end) {
            space.protect(start, end, permissionOf(prot));
        }
        return Step.OK;
    }

    static Step mremap(AddressSpace space, long start, long oldSize, long newSize, int flags, long target)
            throws Failure {
        requireAligned(start);
        EINVAL.when((flags & ~(MREMAP_MAYMOVE | MREMAP_FIXED)) != 0 || flags == MREMAP_FIXED, "unknown flags");
        EINVAL.when(newSize == 0, "an empty mapping");
        LazyArea area = space.areas.find(start);
        if (area == null) {
            throw EFAULT.failure("nothing is mapped there");
        }
        EINVAL.when(!Layout.isUserRange(start, oldSize) || (oldSize == 0 && !area.isShared()), "no such mapping");
        ENOMEM.when(!Layout.isUserRange(0, newSize), "no room for such a mapping");
        long end = Layout.ceil(start + oldSize);
        long length = Layout.ceil(newSize);
        boolean fixed = (flags & MREMAP_FIXED) != 0;
        if (!fixed && start + length <= end) {
            space.unmap(start + length, end);
            return Step.done(start);
        }
        EFAULT.when(Math.min(end, start + length) > area.end(), "that is more than one mapping");
        if (!fixed && Layout.isUserRange(start, length) && space.isFree(end, start + length)) {
            space.map(area.over(end, start + length, area.permission()));
            return Step.done(start);
        }
        ENOMEM.when((flags & MREMAP_MAYMOVE) == 0, "no room to grow");
        if (fixed) {
            requireAligned(target);
            EINVAL.when(target < AddressSpace.LOWEST || !Layout.isUserRange(target, length), "no such address");
            EINVAL.when(target < end && start < target + length, "the old and the new range overlap");
        }
        return Step.done(move(space, area, start, end, fixed ? target : space.findRoom(length), length));
    }

    /** The frames move along, and are not copied. */
    private static long move(AddressSpace space, LazyArea area, long start, long end, long to, long length)
            throws Failure {
        long offset = area.backing() == Backing.ZEROS ? to : area.offsetOf(start);
        LazyArea moved = new LazyArea(area.kind(), to, to + length, area.permission(), area.backing(), offset);
        space.map(moved);
        try {
            space.areas.alias(start, Math.min(end, start + length), space.areas, moved);
            space.unmap(start, end);
            return to;
        } catch (Failure failure) {
            space.areas.unmap(to, to + length);
            space.count();
            throw failure;
        }
    }

    static Step madvise(AddressSpace space, long start, long size, int advice) throws Failure {
        boolean hint = advice >= 0 && advice < Integer.SIZE && (MADV_HINTS >> advice & 1) != 0;
        EINVAL.when(!hint && advice != MADV_DONTNEED, "unknown advice");
        long end = mappedEnd(space, start, size);
        if (advice == MADV_DONTNEED) {
            for (LazyArea area : within(space, start, end)) {
                // The program's file is not kept, so its pages could not be read again.
                if (area.kind() != MapArea.Kind.PROGRAM) {
                    space.areas.discard(Math.max(start, area.start()), Math.min(end, area.end()));
                }
            }
        }
        return Step.OK;
    }

    /** A shared mapping is its file's own frames, so there is nothing to write back. */
    static Step msync(AddressSpace space, long start, long size, int flags) throws Failure {
        int both = MS_ASYNC | MS_SYNC;
        EINVAL.when((flags & ~(both | MS_INVALIDATE)) != 0 || (flags & both) == both, "unknown flags");
        for (LazyArea area : within(space, start, mappedEnd(space, start, size))) {
            TransferCalls.msync(area.backing());
        }
        return Step.OK;
    }

    /** Nothing is ever swapped out, so every page is as good as locked. */
    static Step mlock(AddressSpace space, long address, long size) throws Failure {
        mappedEnd(space, Layout.floor(address), size + Layout.pageOffset(address));
        return Step.OK;
    }

    static Step mincore(LinuxThread caller, long start, long size, long vector) throws Failure {
        AddressSpace space = caller.process.space;
        long end = mappedEnd(space, start, size);
        UserBuffer bytes = caller.memory().destination(vector, (end - start) / Layout.PAGE_SIZE);
        byte[] answers = {0, 1};
        for (long page = start; page < end; page += Layout.PAGE_SIZE) {
            bytes.put(answers, space.memorySet.translate(page) == PageTable.UNMAPPED ? 0 : 1, 1);
        }
        return Step.OK;
    }

    /** Checks that all of a range is mapped, and returns where its last page ends. */
    private static long mappedEnd(AddressSpace space, long start, long size) throws Failure {
        requireAligned(start);
        boolean mapped = Layout.isUserRange(start, size) && space.areas.allow(start, start + size, 0);
        ENOMEM.when(size != 0 && !mapped, "not all of the range is mapped");
        return Layout.ceil(start + size);
    }

    private static Collection<LazyArea> within(AddressSpace space, long start, long end) {
        LazyArea first = start < end ? space.areas.find(start) : null;
        return space.areas
                .all()
                .subMap(first == null ? start : first.start(), end)
                .values();
    }

    private static void requireAligned(long address) throws Failure {
        EINVAL.when(Layout.pageOffset(address) != 0, "not on a page boundary");
    }

    /** Sv39 has no page that is writable but not readable. */
    private static int permissionOf(int prot) {
        return ((prot & PROT_READ) != 0 ? R : 0)
                | ((prot & PROT_WRITE) != 0 ? R | W : 0)
                | ((prot & PROT_EXEC) != 0 ? X : 0);
    }
}
