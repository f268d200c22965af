package dakotaraptor.linux.file;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import java.util.function.LongSupplier;

/** A file system: the device number and the clock of its nodes, and what {@code statfs} says of it. */
class Volume {
    /** Sizes in blocks of {@code blockSize}. */
    record Usage(long magic, int blockSize, long blocks, long freeBlocks, long files, long freeFiles, int nameBytes) {}

    /** glibc before 2.34 looks for this number, to find where {@code sem_open} may keep its files. */
    static final long TMPFS_MAGIC = 0x0102_1994;

    final int device;
    final long mounted;
    private final LongSupplier date;
    private long inodes;

    Volume(int device, LongSupplier date) {
        this.device = device;
        this.date = date;
        this.mounted = date.getAsLong();
    }

    long now() {
        return date.getAsLong();
    }

    long nextInode() {
        return ++inodes;
    }

    Usage usage() {
        return new Usage(TMPFS_MAGIC, PAGE_SIZE, 0, 0, 0, 0, FileLimits.NAME_BYTES);
    }
}
