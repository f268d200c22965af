package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;
import static dakotaraptor.easyfs.DirEntry.PER_BLOCK;

import java.util.Arrays;

/**
 * The root directory: a file of {@link DirEntry entries} with no gaps, since the book's kernel lists every entry up to
 * the directory's size. After any single write, each name that is not being added or removed is there exactly once.
 */
final class Directory {
    static final int NOT_FOUND = -1;

    private final Volume volume;
    private final Inode file;

    Directory(Volume volume) {
        this.volume = volume;
        file = new Inode(volume, DiskInode.ROOT);
    }

    int count() {
        return count(volume.load(DiskInode.ROOT));
    }

    DirEntry get(int index) {
        byte[] bytes = new byte[DirEntry.SIZE];
        file.readAt(index * DirEntry.SIZE, bytes, 0, bytes.length);
        DirEntry entry = DirEntry.decode(bytes);
        if (entry.inodeId() == DiskInode.ROOT || !volume.inodeBitmap().covers(entry.inodeId())) {
            throw new DamagedDiskException("damaged image: " + entry.name() + " has the impossible inode number "
                    + Integer.toUnsignedString(entry.inodeId()));
        }
        return entry;
    }

    int indexOf(FileName name) {
        DiskInode root = volume.load(DiskInode.ROOT);
        BlockMap map = new BlockMap(volume, root);
        byte[] block = new byte[BLOCK_SIZE];
        int count = count(root);
        for (int index = 0; index < count; index++) {
            if (index % PER_BLOCK == 0) {
                volume.device().readBlock(map.get(index / PER_BLOCK), block);
            }
            if (name.isAt(block, offsetInBlock(index))) {
                return index;
            }
        }
        return NOT_FOUND;
    }

    /** The free blocks it takes to add an entry, and still be able to remove one afterwards. */
    int blocksToAdd() {
        int size = file.size();
        int grown = size + DirEntry.SIZE;
        return grown > Inode.MAX_SIZE
                ? Integer.MAX_VALUE
                : DiskInode.totalBlocks(grown) - DiskInode.totalBlocks(size) + DiskInode.tableBlocks(grown);
    }

    /** Replaces an entry, or adds one if {@code index} is the count. */
    void set(int index, DirEntry entry) {
        file.writeAt(index * DirEntry.SIZE, entry.encode(), 0, DirEntry.SIZE);
    }

    /** The free blocks that {@link #remove} borrows. */
    int blocksToRemove(int index) {
        return index / PER_BLOCK == (count() - 1) / PER_BLOCK ? 0 : DiskInode.tableBlocks(file.size());
    }

    /**
     * Removes an entry by making it the last, and then shrinking the directory.
     *
     * <p>Copying the last entry over it would take two writes, with that name doubled between them. So the entries only
     * ever change places. With four to a block, to remove {@code x}, where {@code |} is the end of the directory:
     *
     * <pre>
     * [a b x c] [d e | . .]
     * [a x b c] [d e | . .]   within its block, x moves to the slot that the last entry has in the last block
     * [a x b c] [d e | b c]   what follows x is copied past the end, where it does not count
     * [d e b c] [a x | b c]   the two blocks change places
     * </pre>
     */
    void remove(int index) {
        int last = count() - 1;
        BlockMap map = new BlockMap(volume, volume.load(DiskInode.ROOT));
        int blockId = map.get(index / PER_BLOCK);
        int lastBlockId = map.get(last / PER_BLOCK);
        byte[] block = new byte[BLOCK_SIZE];
        volume.device().readBlock(blockId, block);
        swap(block, offsetInBlock(index), offsetInBlock(last));
        volume.device().writeBlock(blockId, block);

        if (blockId != lastBlockId) {
            int end = offsetInBlock(last) + DirEntry.SIZE;
            byte[] lastBlock = new byte[BLOCK_SIZE];
            volume.device().readBlock(lastBlockId, lastBlock);
            System.arraycopy(block, end, lastBlock, end, BLOCK_SIZE - end);
            volume.device().writeBlock(lastBlockId, lastBlock);

            int[] order = map.dataFrom(0);
            order[index / PER_BLOCK] = lastBlockId;
            order[last / PER_BLOCK] = blockId;
            reorder(order, map.tablesFrom(0));
        }
        file.shrink(last * DirEntry.SIZE);
    }

    /** Puts the blocks in a new order. Any tables are built afresh, so that storing the inode changes all at once. */
    private void reorder(int[] order, int[] oldTables) {
        DiskInode root = DiskInode.empty(DiskInode.ROOT);
        new BlockMap(volume, root)
                .extend(file.size(), order, volume.dataBitmap().alloc(oldTables.length));
        volume.store(root);
        volume.deallocData(oldTables);
    }

    private int count(DiskInode root) {
        int count = root.size() / DirEntry.SIZE;
        if (root.size() % DirEntry.SIZE != 0 || count >= volume.superBlock().inodes()) {
            throw root.damaged("has the impossible size " + root.size());
        }
        return count;
    }

    private static void swap(byte[] block, int offset, int otherOffset) {
        byte[] entry = Arrays.copyOfRange(block, offset, offset + DirEntry.SIZE);
        System.arraycopy(block, otherOffset, block, offset, DirEntry.SIZE);
        System.arraycopy(entry, 0, block, otherOffset, DirEntry.SIZE);
    }

    private static int offsetInBlock(int index) {
        return index % PER_BLOCK * DirEntry.SIZE;
    }
}
