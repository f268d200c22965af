package dakotaraptor.easyfs;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file system on a device: finds, creates, lists and removes its files. Every change has been written to the device
 * by the time its method returns.
 */
public final class EasyFileSystem {
    /** The size of the book's image, 16 MiB. */
    public static final int BOOK_BLOCKS = 32_768;

    public static final int MIN_BLOCKS = SuperBlock.MIN_BLOCKS;
    public static final int MAX_BLOCKS = SuperBlock.MAX_BLOCKS;

    private final Volume volume;
    private final Directory directory;

    private EasyFileSystem(Volume volume) {
        this.volume = volume;
        directory = new Directory(volume);
    }

    /** Makes an empty file system, laid out as the book would, on a device that is all zeros. */
    public static EasyFileSystem create(BlockDevice device, int totalBlocks) {
        Volume volume = new Volume(device, SuperBlock.plan(totalBlocks));
        volume.allocInode(); // The first inode is the directory.
        volume.superBlock().write(device);
        return new EasyFileSystem(volume);
    }

    /** Opens the file system on a device of unknown size. */
    public static EasyFileSystem open(BlockDevice device) {
        return open(device, Long.MAX_VALUE);
    }

    /** Reads the superblock and nothing else, and refuses an image that needs more than {@code deviceBlocks}. */
    public static EasyFileSystem open(BlockDevice device, long deviceBlocks) {
        return new EasyFileSystem(new Volume(device, SuperBlock.read(device, deviceBlocks)));
    }

    public @Nullable Inode find(FileName name) {
        int index = directory.indexOf(name);
        return index == Directory.NOT_FOUND ? null : fileAt(index);
    }

    /** Returns the file of this name, made empty only if it is new; or null if there is no room, with no change. */
    public @Nullable Inode create(FileName name) {
        volume.requireSound();
        Inode existing = find(name);
        if (existing != null || !hasRoom(directory.blocksToAdd())) {
            return existing;
        }
        int id = volume.allocInode();
        directory.set(directory.count(), new DirEntry(name, id));
        return new Inode(volume, id);
    }

    /**
     * Stores a whole file. One that had the name stays until the new one is complete, so both must fit. Returns false
     * if there is no room, with no change.
     */
    public boolean put(FileName name, byte[] contents) {
        volume.requireSound();
        int index = directory.indexOf(name);
        Inode old = index == Directory.NOT_FOUND ? null : fileAt(index);
        long blocks = DiskInode.totalBlocks(contents.length);
        boolean fits = old == null
                ? hasRoom(blocks + directory.blocksToAdd())
                : hasRoom(blocks) && blocks <= volume.availableBlocks();
        if (!fits || contents.length > Inode.MAX_SIZE) {
            return false;
        }
        Inode file = new Inode(volume, volume.allocInode());
        file.writeAt(0, contents, 0, contents.length);
        directory.set(old == null ? directory.count() : index, new DirEntry(name, file.id()));
        if (old != null) {
            discard(old);
        }
        return true;
    }

    /**
     * Removes a file, which may change the order of the others. Returns false, with no change, if there is none of this
     * name, or if another system filled the blocks held back for a large directory and this file cannot make up for it.
     */
    public boolean unlink(FileName name) {
        volume.requireSound();
        int index = directory.indexOf(name);
        if (index == Directory.NOT_FOUND) {
            return false;
        }
        Inode file = fileAt(index);
        int lacking = directory.blocksToRemove(index) - volume.dataBitmap().free();
        if (lacking > DiskInode.totalBlocks(file.size())) {
            return false;
        }
        if (lacking > 0) {
            file.clear();
        }
        directory.remove(index);
        discard(file);
        return true;
    }

    /**
     * Removes a name and keeps its file, which is a leak until it is given to {@link #discard}. Returns false, with no
     * change, if there is no such name or no room to rewrite the directory.
     */
    public boolean detach(FileName name) {
        volume.requireSound();
        int index = directory.indexOf(name);
        if (index == Directory.NOT_FOUND
                || directory.blocksToRemove(index) > volume.dataBitmap().free()) {
            return false;
        }
        directory.remove(index);
        return true;
    }

    /** Gives a file another name, in one write. Returns false, with no change, unless it exists and that is free. */
    public boolean rename(FileName name, FileName newName) {
        volume.requireSound();
        int index = directory.indexOf(name);
        if (index == Directory.NOT_FOUND || directory.indexOf(newName) != Directory.NOT_FOUND) {
            return false;
        }
        directory.set(index, new DirEntry(newName, fileAt(index).id()));
        return true;
    }

    public int fileCount() {
        return directory.count();
    }

    public FileName nameAt(int index) {
        return directory.get(Objects.checkIndex(index, fileCount())).name();
    }

    /** The names in the directory's order. */
    public List<FileName> list() {
        List<FileName> names = new ArrayList<>();
        int count = fileCount();
        for (int index = 0; index < count; index++) {
            names.add(directory.get(index).name());
        }
        return names;
    }

    /** The size of the data area, which holds files, their tables and the directory. */
    public int dataBlocks() {
        return volume.superBlock().dataAreaBlocks();
    }

    /** The blocks of the data area that files may still take. */
    public int freeBlocks() {
        return volume.availableBlocks();
    }

    /** How many more files there are inodes for. */
    public int freeInodes() {
        return volume.inodeBitmap().free();
    }

    /** Walks every file in search of damage, without reading its contents. */
    public List<CheckReport.Damage> damage() {
        return new Checker(volume).damage();
    }

    /** Looks for damage and for leaks, and reads every free block. It changes nothing. */
    public CheckReport check() {
        return new Checker(volume).report();
    }

    /** Reclaims the leaks that {@link #check} reports. A damaged disk is refused like any other write to it. */
    public void repair() {
        volume.requireSound();
        new Checker(volume).reclaim();
    }

    /** The file whose name is {@link #nameAt} this index. */
    public Inode fileAt(int index) {
        return new Inode(volume, directory.get(index).inodeId());
    }

    private boolean hasRoom(long blocks) {
        return freeInodes() > 0 && blocks <= volume.dataBitmap().free();
    }

    /** Frees a file that has lost its name. */
    public void discard(Inode file) {
        file.clear();
        volume.deallocInode(file.id());
    }
}
