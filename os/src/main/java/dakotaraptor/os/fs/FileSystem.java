package dakotaraptor.os.fs;

import dakotaraptor.easyfs.DamagedDiskException;
import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.easyfs.Inode;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.base.Undo;
import dakotaraptor.vm.elf.BadElfException;
import dakotaraptor.vm.elf.ElfFile;
import java.io.UncheckedIOException;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;

/**
 * The mounted disk, with its one directory. Closing a file that was open for writing, and removing a file, put
 * everything written so far on the disk.
 */
public final class FileSystem {
    private final BlockCache cache;
    private final EasyFileSystem disk;
    private final Quota openFiles = new Quota("open files", Limits.OPEN_FILES);
    private final IntIntHashMap timesOpen = new IntIntHashMap();
    private final IntHashSet nameless = new IntHashSet();

    public FileSystem(BlockCache cache, long diskBlocks) {
        this.cache = cache;
        this.disk = EasyFileSystem.open(cache, diskBlocks);
    }

    /** The name that a program means by these bytes. */
    public static FileName name(byte[] path) throws Failure {
        FileName name = FileName.of(path);
        if (name == null) {
            throw new Failure("a file's name has 1 to " + Limits.PATH_BYTES + " bytes");
        }
        return name;
    }

    public File open(FileName name, OpenFlags flags) throws Failure {
        try (Undo undo = new Undo()) {
            openFiles.take();
            undo.track(() -> openFiles.giveBack(1));
            Inode inode = flags.create() ? findOrCreate(name) : find(name);
            if (flags.truncate()) {
                inode.clear();
            }
            timesOpen.addToValue(inode.id(), 1);
            return undo.commit(new OsInode(this, inode, flags));
        }
    }

    /** Opens a file that is already known, with or without a name. */
    public File open(Inode inode, OpenFlags flags) throws Failure {
        openFiles.take();
        timesOpen.addToValue(inode.id(), 1);
        return new OsInode(this, inode, flags);
    }

    /** Removes a file that is not open. */
    public void unlink(FileName name) throws Failure {
        if (timesOpen.containsKey(find(name).id())) {
            throw new Failure(name + " is open");
        }
        removeName(name);
    }

    /** Removes a file's name. If it is open, its contents stay until it has been closed. */
    public void removeName(FileName name) throws Failure {
        int id = find(name).id();
        if (timesOpen.containsKey(id) ? !(disk.detach(name) && nameless.add(id)) : !disk.unlink(name)) {
            throw new Failure("the disk is too full to rewrite its directory");
        }
        sync();
    }

    public boolean hasName(Inode inode) {
        return !nameless.contains(inode.id());
    }

    public ElfFile readProgram(FileName name) throws Failure {
        try {
            return ElfFile.parse(find(name).readAll());
        } catch (BadElfException bad) {
            throw new Failure("cannot run " + name + ": " + bad.getMessage());
        }
    }

    public Inode find(FileName name) throws Failure {
        Inode inode = disk.find(name);
        if (inode == null) {
            throw new Failure("there is no file " + name + " on the disk");
        }
        return inode;
    }

    /** The disk, for listing it and counting its blocks. */
    public EasyFileSystem disk() {
        return disk;
    }

    public int openFiles() {
        return openFiles.used();
    }

    public void sync() throws Failure {
        cache.flush();
        String error = cache.writeError();
        if (error != null) {
            throw new Failure(error);
        }
    }

    void closed(Inode inode, OpenFlags flags) {
        openFiles.giveBack(1);
        if (timesOpen.addToValue(inode.id(), -1) == 0) {
            timesOpen.remove(inode.id());
            if (nameless.remove(inode.id())) {
                discard(inode);
            }
        }
        if (flags.writable()) {
            cache.flush();
        }
    }

    private void discard(Inode inode) {
        try {
            disk.discard(inode);
            cache.flush();
        } catch (DamagedDiskException | UncheckedIOException failed) {
            // Closing cannot fail. A disk that takes no more writes keeps the blocks, as a leak that a check finds.
        }
    }

    private Inode findOrCreate(FileName name) throws Failure {
        Inode inode = disk.find(name);
        if (inode == null) {
            inode = disk.create(name);
        }
        if (inode == null) {
            throw new Failure("the disk has no room for another file");
        }
        return inode;
    }
}
