package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.ENFILE;
import static dakotaraptor.linux.abi.Errno.ENOSPC;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.easyfs.DamagedDiskException;
import dakotaraptor.easyfs.Inode;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.fs.OpenFlags;
import java.io.UncheckedIOException;
import java.util.Arrays;

/**
 * A file of easy-fs, which has no owner, permissions or times. Any number of these for one file agree.
 *
 * <p>While the file has a shared mapping, the pages that were touched lie in frames, which are newer than the disk.
 * They are written back by {@code fsync}, by {@code msync}, and when the last mapping goes.
 */
final class DiskFile extends RegularFile {
    private static final int BLOCK_SIZE = 512;
    private static final byte[] ELF_MAGIC = {0x7f, 'E', 'L', 'F'};

    private final DiskVolume disk;
    private final Inode inode;

    DiskFile(DiskVolume disk, Inode inode) {
        super(disk, numberOf(inode), 0644);
        this.disk = disk;
        this.inode = inode;
    }

    /** easy-fs numbers its directory 0, which to Linux means no inode. */
    static long numberOf(Inode inode) {
        return inode.id() + 1L;
    }

    @Override
    int mode() {
        byte[] start = new byte[ELF_MAGIC.length];
        inode.readAt(0, start, 0, start.length);
        return super.mode() | (Arrays.equals(start, ELF_MAGIC) ? 0111 : 0);
    }

    @Override
    int links() {
        return disk.fileSystem.hasName(inode) ? 1 : 0;
    }

    @Override
    long size() {
        return inode.size();
    }

    @Override
    long allocated() {
        return (size() + BLOCK_SIZE - 1) / BLOCK_SIZE * BLOCK_SIZE;
    }

    @Override
    long mostBytes() {
        return Inode.MAX_SIZE;
    }

    @Override
    Resource open(int flags) throws Failure {
        ENFILE.when(disk.fileSystem.openFiles() == Limits.OPEN_FILES, "too many open files");
        return disk.fileSystem.open(inode, new OpenFlags(Flags.reads(flags), Flags.writes(flags), false, false));
    }

    @Override
    void readAt(long offset, byte[] into, int count) {
        inode.readAt((int) offset, into, 0, count);
        Pages pages = disk.mapped.get(inode.id());
        if (pages != null) {
            pages.read(offset, into, count);
        }
    }

    @Override
    int writeAt(long offset, byte[] from, int count) {
        int written = inode.writeAt((int) offset, from, 0, count);
        Pages pages = disk.mapped.get(inode.id());
        if (pages != null) {
            pages.write(offset, from, written);
        }
        return written;
    }

    /** easy-fs has no holes, so a file that grows takes all its blocks at once. */
    @Override
    void resize(long size) throws Failure {
        Pages pages = disk.mapped.get(inode.id());
        if (pages != null) {
            pages.cutAt(Math.min(size, size()));
        }
        if (size <= size()) {
            inode.truncate((int) size);
        } else if (inode.writeAt((int) size - 1, new byte[1], 0, 1) == 0) {
            throw ENOSPC.failure("the disk is full");
        }
    }

    @Override
    long frame(long offset) throws Failure {
        Pages pages = disk.mapped.get(inode.id());
        if (!pages.has(offset)) {
            byte[] page = new byte[PAGE_SIZE];
            inode.readAt((int) offset, page, 0, PAGE_SIZE);
            pages.frame(offset);
            pages.write(offset, page, PAGE_SIZE);
        }
        return pages.frame(offset);
    }

    @Override
    void addMappings(int count) {
        Pages pages = disk.mapped.getIfAbsentPut(inode.id(), () -> new Pages(disk.room));
        pages.mappings += count;
        if (pages.mappings == 0) {
            try {
                sync();
            } catch (Failure | DamagedDiskException | UncheckedIOException lost) {
                // Unmapping cannot fail. The kernel tells of a failed disk when it shuts down.
            }
            disk.mapped.remove(inode.id()).cutAt(0);
        }
    }

    @Override
    void sync() throws Failure {
        Pages pages = disk.mapped.get(inode.id());
        if (pages != null) {
            for (long offset : pages.offsets()) {
                writeBack(pages, (int) offset);
            }
        }
        disk.sync();
    }

    /** Nothing says which pages were written, so each is compared with the disk. */
    private void writeBack(Pages pages, int offset) {
        byte[] stored = new byte[PAGE_SIZE];
        int count = inode.readAt(offset, stored, 0, PAGE_SIZE);
        byte[] current = stored.clone();
        pages.read(offset, current, count);
        if (!Arrays.equals(stored, current)) {
            inode.writeAt(offset, current, 0, count);
        }
    }
}
