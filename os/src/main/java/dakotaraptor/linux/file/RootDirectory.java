package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EIO;
import static dakotaraptor.linux.abi.Errno.ENAMETOOLONG;
import static dakotaraptor.linux.abi.Errno.ENOSPC;
import static dakotaraptor.linux.abi.Errno.EPERM;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.easyfs.Inode;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.FileSystem;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one directory of the book's disk. The kernel's own directories hang in it, and hide files of their names. */
final class RootDirectory extends FixedDirectory {
    /** The positions below this are for the kernel's own directories. */
    private static final long DISK_POSITIONS = 16;

    private final DiskVolume disk;
    private final FileSystem fileSystem;

    RootDirectory(DiskVolume disk) {
        super(disk, 0755);
        this.disk = disk;
        this.fileSystem = disk.fileSystem;
    }

    DiskFile fileOf(Inode inode) {
        return new DiskFile(disk, inode);
    }

    @Override
    @Nullable
    Node find(String name) throws Failure {
        Node mounted = get(name);
        Inode inode = mounted == null ? fileSystem.disk().find(onDisk(name)) : null;
        return inode == null ? mounted : fileOf(inode);
    }

    /** Removing a file reorders the disk's directory, so the positions are made from the inodes' numbers. */
    @Override
    List<Entry> entries() {
        List<Entry> entries = super.entries();
        EasyFileSystem files = fileSystem.disk();
        for (int index = files.fileCount() - 1; index >= 0; index--) {
            String name = new String(files.nameAt(index).bytes(), ISO_8859_1);
            long inode = DiskFile.numberOf(files.fileAt(index));
            if (get(name) == null && !name.contains("/") && !name.equals(".") && !name.equals("..")) {
                entries.add(new Entry(name, DISK_POSITIONS + inode, inode, Type.REGULAR));
            }
        }
        entries.sort(Comparator.comparingLong(Entry::position));
        return entries;
    }

    @Override
    Node create(String name, int permissions) throws Failure {
        Inode inode = fileSystem.disk().create(onDisk(name));
        if (inode == null) {
            throw ENOSPC.failure("the disk has no room for another file");
        }
        return fileOf(inode);
    }

    @Override
    void link(String name, Node node) throws Failure {
        throw onlyFiles();
    }

    @Override
    MemoryVolume memory() throws Failure {
        throw onlyFiles();
    }

    @Override
    void unlink(String name) throws Failure {
        try {
            fileSystem.removeName(onDisk(name));
        } catch (Failure notRemoved) {
            throw (find(name) == null ? EIO : ENOSPC).failure(notRemoved.reason());
        }
    }

    /** easy-fs cannot replace a name in one write. A crash in between loses the old file, and never the moved one. */
    @Override
    void rename(String name, Directory to, String newName) throws Failure {
        if (find(newName) != null) {
            unlink(newName);
        }
        fileSystem.disk().rename(onDisk(name), onDisk(newName));
        sync();
    }

    @Override
    void sync() throws Failure {
        disk.sync();
    }

    private static Failure onlyFiles() {
        return EPERM.failure("the disk has no directories, links or FIFOs, but /tmp has");
    }

    private static FileName onDisk(String name) throws Failure {
        FileName onDisk = FileName.of(name.getBytes(ISO_8859_1));
        if (onDisk == null) {
            throw ENAMETOOLONG.failure("a name on the disk has at most " + FileName.MAX_LENGTH + " bytes");
        }
        return onDisk;
    }
}
