package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;

import java.util.Arrays;
import java.util.Objects;

/**
 * A file, to read and write. It holds only the inode's number and loads the rest on each call, so any number of these
 * for one file agree. None may be used once the file has been unlinked or replaced.
 */
public final class Inode {
    /** The size of the largest file, a little over 8 MiB. */
    public static final int MAX_SIZE = DiskInode.MAX_FILE_SIZE;

    private final Volume volume;
    private final int id;

    Inode(Volume volume, int id) {
        this.volume = volume;
        this.id = id;
    }

    public int id() {
        return id;
    }

    public int size() {
        return volume.load(id).size();
    }

    /** Returns how many bytes were read: fewer than {@code length} only at the end of the file. */
    public int readAt(int offset, byte[] into, int start, int length) {
        checkArguments(offset, into, start, length);
        DiskInode inode = volume.load(id);
        BlockMap map = new BlockMap(volume, inode);
        byte[] block = new byte[BLOCK_SIZE];
        int count = Math.min(length, inode.size() - offset);
        int done = 0;
        while (done < count) {
            int inBlock = (offset + done) % BLOCK_SIZE;
            int chunk = Math.min(BLOCK_SIZE - inBlock, count - done);
            volume.device().readBlock(map.get((offset + done) / BLOCK_SIZE), block);
            System.arraycopy(block, inBlock, into, start + done, chunk);
            done += chunk;
        }
        return done;
    }

    public byte[] readAll() {
        byte[] contents = new byte[size()];
        readAt(0, contents, 0, contents.length);
        return contents;
    }

    /**
     * Returns how many bytes were written: fewer than {@code length} only if the disk or the file is full, and if that
     * is none, nothing has changed. A gap between the end of the file and {@code offset} is filled with zeros.
     */
    public int writeAt(int offset, byte[] from, int start, int length) {
        checkArguments(offset, from, start, length);
        volume.requireSound();
        DiskInode inode = volume.load(id);
        int oldSize = inode.size();
        int end = reachableEnd(oldSize, (long) offset + length);
        if (end <= offset) {
            return 0;
        }
        BlockMap map = new BlockMap(volume, inode);
        if (end > oldSize) {
            grow(map, oldSize, end);
        }
        byte[] block = new byte[BLOCK_SIZE];
        for (int base = Math.min(offset, oldSize) / BLOCK_SIZE * BLOCK_SIZE; base < end; base += BLOCK_SIZE) {
            int blockId = map.get(base / BLOCK_SIZE);
            int low = Math.max(offset, base);
            int high = Math.min(end, base + BLOCK_SIZE);
            if (high - low < BLOCK_SIZE) {
                readPrefix(blockId, oldSize - base, block);
            }
            if (low < high) {
                System.arraycopy(from, start + low - offset, block, low - base, high - low);
            }
            volume.device().writeBlock(blockId, block);
        }
        if (end > oldSize) {
            volume.store(inode);
        }
        return end - offset;
    }

    /** Makes the file empty. */
    public void clear() {
        volume.requireSound();
        shrink(0);
    }

    /** Cuts the file down to {@code size} bytes, which must be no more than it has. */
    public void truncate(int size) {
        Objects.checkIndex(size, size() + 1);
        volume.requireSound();
        shrink(size);
    }

    void shrink(int size) {
        DiskInode inode = volume.load(id);
        if (inode.size() == size) {
            return;
        }
        BlockMap map = new BlockMap(volume, inode);
        int[] data = map.dataFrom(DiskInode.dataBlocks(size));
        int[] tables = map.tablesFrom(DiskInode.tableBlocks(size));
        inode.setSize(size);
        volume.store(inode);
        volume.deallocData(data);
        volume.deallocData(tables);
    }

    /** How far toward {@code wanted} a file that has {@code size} bytes can be written. */
    private int reachableEnd(int size, long wanted) {
        int end = (int) Math.min(wanted, MAX_SIZE);
        if (DiskInode.dataBlocks(end) > DiskInode.dataBlocks(size)) {
            int budget = DiskInode.totalBlocks(size) + volume.availableBlocks();
            while (DiskInode.totalBlocks(end) > budget) {
                end = Math.min(budget, DiskInode.dataBlocks(end) - 1) * BLOCK_SIZE;
            }
        }
        return end;
    }

    private void grow(BlockMap map, int oldSize, int size) {
        int[] tables = volume.dataBitmap().alloc(DiskInode.tableBlocks(size) - DiskInode.tableBlocks(oldSize));
        int[] data = volume.dataBitmap().alloc(DiskInode.dataBlocks(size) - DiskInode.dataBlocks(oldSize));
        map.extend(size, data, tables);
    }

    /** Keeps the first {@code length} bytes of a block and zeroes the rest, where an interrupted write may linger. */
    private void readPrefix(int blockId, int length, byte[] block) {
        if (length > 0) {
            volume.device().readBlock(blockId, block);
        }
        Arrays.fill(block, Math.max(0, Math.min(length, BLOCK_SIZE)), BLOCK_SIZE, (byte) 0);
    }

    private static void checkArguments(int offset, byte[] buffer, int start, int length) {
        Objects.checkFromIndexSize(start, length, buffer.length);
        if (offset < 0) {
            throw new IllegalArgumentException("negative offset " + offset);
        }
    }
}
