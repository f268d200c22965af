package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EIO;

import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.FileSystem;
import java.util.function.LongSupplier;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/** The book's disk, and the pages of its files that programs have mapped to share. */
final class DiskVolume extends Volume {
    private static final long EASY_FS_MAGIC = 0x3b80_0001;
    private static final int BLOCK_SIZE = 512;

    final FileSystem fileSystem;
    final MemoryVolume.Room room;

    /** By inode, while the file has a shared mapping. */
    final IntObjectHashMap<Pages> mapped = new IntObjectHashMap<>();

    DiskVolume(int device, LongSupplier date, FileSystem fileSystem, MemoryVolume.Room room) {
        super(device, date);
        this.fileSystem = fileSystem;
        this.room = room;
    }

    void sync() throws Failure {
        try {
            fileSystem.sync();
        } catch (Failure lost) {
            throw EIO.failure(lost.reason());
        }
    }

    @Override
    Usage usage() {
        EasyFileSystem disk = fileSystem.disk();
        int freeFiles = disk.freeInodes();
        return new Usage(
                EASY_FS_MAGIC,
                BLOCK_SIZE,
                disk.dataBlocks(),
                disk.freeBlocks(),
                disk.fileCount() + freeFiles,
                freeFiles,
                FileName.MAX_LENGTH);
    }
}
