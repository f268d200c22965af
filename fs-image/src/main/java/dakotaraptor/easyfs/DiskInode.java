package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;

import java.util.Arrays;

/**
 * A copy of an inode's 128 bytes, to change and store again within one operation. The size alone says which pointers
 * are in use, here and in the tables of pointers they lead to, so storing it is what makes a file grow or shrink.
 */
final class DiskInode {
    static final int SIZE = 128;
    static final int PER_BLOCK = BLOCK_SIZE / SIZE;

    /** The inode of the only directory. */
    static final int ROOT = 0;

    static final int POINTERS_PER_TABLE = BLOCK_SIZE / Words.SIZE;

    /** How many of a file's blocks the inode reaches directly, with one table, and with two levels of them. */
    static final int DIRECT_BOUND = 28;

    static final int INDIRECT1_BOUND = DIRECT_BOUND + POINTERS_PER_TABLE;
    static final int INDIRECT2_BOUND = INDIRECT1_BOUND + POINTERS_PER_TABLE * POINTERS_PER_TABLE;

    /** The two pointers after the direct ones. */
    static final int INDIRECT1 = DIRECT_BOUND;

    static final int INDIRECT2 = INDIRECT1 + 1;

    static final int MAX_FILE_SIZE = INDIRECT2_BOUND * BLOCK_SIZE;

    private static final int TYPE_OFFSET = pointerOffset(INDIRECT2 + 1);
    private static final byte FILE = 0;
    private static final byte DIRECTORY = 1;

    private final int id;
    private final byte[] bytes;

    private DiskInode(int id, byte[] bytes) {
        this.id = id;
        this.bytes = bytes;
    }

    /** An inode of no bytes. For a file that is all zeros, which is also how a free inode is left. */
    static DiskInode empty(int id) {
        byte[] bytes = new byte[SIZE];
        bytes[TYPE_OFFSET] = typeOf(id);
        return new DiskInode(id, bytes);
    }

    /** Copies inode {@code id} out of the block that holds it. */
    static DiskInode readFrom(byte[] block, int id) {
        DiskInode inode = new DiskInode(id, Arrays.copyOfRange(block, offsetOf(id), offsetOf(id) + SIZE));
        if (inode.bytes[TYPE_OFFSET] != typeOf(id)) {
            throw inode.damaged(id == ROOT ? "is not marked as a directory" : "is not marked as a file");
        }
        if (inode.size() < 0 || inode.size() > MAX_FILE_SIZE) {
            throw inode.damaged("has the impossible size " + Integer.toUnsignedString(inode.size()));
        }
        return inode;
    }

    void writeTo(byte[] block) {
        System.arraycopy(bytes, 0, block, offsetOf(id), SIZE);
    }

    /** The blocks that hold {@code size} bytes. */
    static int dataBlocks(int size) {
        return Words.divideUp(size, BLOCK_SIZE);
    }

    /** The blocks of pointers that a file of {@code size} bytes needs. */
    static int tableBlocks(int size) {
        int blocks = dataBlocks(size);
        if (blocks <= INDIRECT1_BOUND) {
            return blocks <= DIRECT_BOUND ? 0 : 1;
        }
        return 2 + Words.divideUp(blocks - INDIRECT1_BOUND, POINTERS_PER_TABLE);
    }

    static int totalBlocks(int size) {
        return dataBlocks(size) + tableBlocks(size);
    }

    int id() {
        return id;
    }

    int size() {
        return Words.get(bytes, 0);
    }

    /** Also zeroes the pointers that a file of this size does not use. */
    void setSize(int size) {
        Words.put(bytes, 0, size);
        int pointers = Math.min(dataBlocks(size), DIRECT_BOUND) + Math.min(tableBlocks(size), 2);
        Arrays.fill(bytes, pointerOffset(pointers), TYPE_OFFSET, (byte) 0);
    }

    int pointer(int slot) {
        return Words.get(bytes, pointerOffset(slot));
    }

    void setPointer(int slot, int blockId) {
        Words.put(bytes, pointerOffset(slot), blockId);
    }

    DamagedDiskException damaged(String problem) {
        return new DamagedDiskException(
                "damaged image: " + (id == ROOT ? "the directory" : "inode " + id) + " " + problem);
    }

    private static byte typeOf(int id) {
        return id == ROOT ? DIRECTORY : FILE;
    }

    private static int offsetOf(int id) {
        return id % PER_BLOCK * SIZE;
    }

    private static int pointerOffset(int slot) {
        return (1 + slot) * Words.SIZE;
    }
}
