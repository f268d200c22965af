package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;

/** Block 0, which gives the sizes of the four areas that follow it, in their order. */
record SuperBlock(
        int totalBlocks, int inodeBitmapBlocks, int inodeAreaBlocks, int dataBitmapBlocks, int dataAreaBlocks) {
    private static final int MAGIC = 0x3b80_0001;

    /** The inodes that one block of bitmap stands for, which is how many the book's images have. */
    private static final int INODE_AREA_BLOCKS = Bitmap.BITS_PER_BLOCK / DiskInode.PER_BLOCK;

    /** The superblock, the inode bitmap and the inodes. */
    private static final int FIXED_BLOCKS = 2 + INODE_AREA_BLOCKS;

    /** Room for one data block and its bitmap. */
    static final int MIN_BLOCKS = FIXED_BLOCKS + 2;

    static final int MAX_BLOCKS = 1 << 23;

    /** The layout that the book gives a disk of this size. */
    static SuperBlock plan(int totalBlocks) {
        if (totalBlocks < MIN_BLOCKS || totalBlocks > MAX_BLOCKS) {
            throw new IllegalArgumentException("easy-fs cannot have " + totalBlocks + " blocks");
        }
        int left = totalBlocks - FIXED_BLOCKS;
        int dataBitmapBlocks = Words.divideUp(left, Bitmap.BITS_PER_BLOCK + 1);
        return new SuperBlock(totalBlocks, 1, INODE_AREA_BLOCKS, dataBitmapBlocks, left - dataBitmapBlocks);
    }

    /** Reads the superblock of a device that has {@code deviceBlocks} blocks. */
    static SuperBlock read(BlockDevice device, long deviceBlocks) {
        byte[] block = new byte[BLOCK_SIZE];
        if (deviceBlocks > 0) {
            device.readBlock(0, block);
        }
        if (field(block, 0) != MAGIC) {
            throw new DamagedDiskException("not an easy-fs image: the superblock's magic number is missing");
        }
        SuperBlock layout =
                new SuperBlock(field(block, 1), field(block, 2), field(block, 3), field(block, 4), field(block, 5));
        if (!layout.addsUp()) {
            throw new DamagedDiskException("damaged image: the sizes in the superblock do not add up");
        }
        if (layout.totalBlocks > deviceBlocks) {
            throw new DamagedDiskException(
                    "truncated image: it has " + deviceBlocks + " of its " + layout.totalBlocks + " blocks");
        }
        if (layout.totalBlocks > MAX_BLOCKS) {
            throw new DamagedDiskException("the image has more than the " + MAX_BLOCKS + " blocks supported");
        }
        return layout;
    }

    void write(BlockDevice device) {
        int[] fields = {MAGIC, totalBlocks, inodeBitmapBlocks, inodeAreaBlocks, dataBitmapBlocks, dataAreaBlocks};
        byte[] block = new byte[BLOCK_SIZE];
        for (int i = 0; i < fields.length; i++) {
            Words.put(block, i * Words.SIZE, fields[i]);
        }
        device.writeBlock(0, block);
    }

    int inodeBitmapStart() {
        return 1;
    }

    int inodeAreaStart() {
        return inodeBitmapStart() + inodeBitmapBlocks;
    }

    int dataBitmapStart() {
        return inodeAreaStart() + inodeAreaBlocks;
    }

    int dataAreaStart() {
        return dataBitmapStart() + dataBitmapBlocks;
    }

    /** The inodes that have both a bit and a place. */
    int inodes() {
        long bits = (long) inodeBitmapBlocks * Bitmap.BITS_PER_BLOCK;
        return (int) Math.min(bits, (long) inodeAreaBlocks * DiskInode.PER_BLOCK);
    }

    private boolean addsUp() {
        return inodeBitmapBlocks > 0
                && inodeAreaBlocks > 0
                && dataAreaBlocks > 0
                && (long) dataBitmapBlocks * Bitmap.BITS_PER_BLOCK >= dataAreaBlocks
                && 1L + inodeBitmapBlocks + inodeAreaBlocks + dataBitmapBlocks + dataAreaBlocks == totalBlocks;
    }

    private static int field(byte[] block, int index) {
        return Words.get(block, index * Words.SIZE);
    }
}
