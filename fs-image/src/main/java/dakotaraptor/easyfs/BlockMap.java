package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;
import static dakotaraptor.easyfs.DiskInode.DIRECT_BOUND;
import static dakotaraptor.easyfs.DiskInode.INDIRECT1;
import static dakotaraptor.easyfs.DiskInode.INDIRECT1_BOUND;
import static dakotaraptor.easyfs.DiskInode.INDIRECT2;
import static dakotaraptor.easyfs.DiskInode.POINTERS_PER_TABLE;

import java.util.Arrays;

/**
 * Where a file's blocks are on the disk. The first 28 are named in the inode, the next 128 in one table, and the rest
 * in tables that a further table names. Every block number that comes out lies in the data area.
 *
 * <p>A map serves one operation. It keeps the table it used last on each level, so a pass over a file reads each once.
 */
final class BlockMap {
    private final Volume volume;
    private final DiskInode inode;
    private final Table tableOfTables = new Table();
    private final Table tableOfBlocks = new Table();

    BlockMap(Volume volume, DiskInode inode) {
        this.volume = volume;
        this.inode = inode;
    }

    /** The disk block that is block {@code index} of the file. */
    int get(int index) {
        return checked(
                index < DIRECT_BOUND ? inode.pointer(index) : tableFor(index).get(slotFor(index)));
    }

    /** The disk blocks from block {@code index} of the file to its end. */
    int[] dataFrom(int index) {
        int[] blockIds = new int[DiskInode.dataBlocks(inode.size()) - index];
        for (int i = 0; i < blockIds.length; i++) {
            blockIds[i] = get(index + i);
        }
        return blockIds;
    }

    /** The file's tables in the order it came to need them, without the first {@code skipped}. */
    int[] tablesFrom(int skipped) {
        int[] blockIds = new int[DiskInode.tableBlocks(inode.size()) - skipped];
        for (int i = 0; i < blockIds.length; i++) {
            blockIds[i] = table(skipped + i);
        }
        return blockIds;
    }

    /**
     * Lets the file grow to {@code size} bytes over the given further data blocks and tables. The tables are written,
     * but only past the end of the file as the disk knows it: nothing shows until the caller stores the inode.
     */
    void extend(int size, int[] data, int[] tables) {
        int index = DiskInode.dataBlocks(inode.size());
        int tablesUsed = 0;
        for (int blockId : data) {
            if (index == DIRECT_BOUND) {
                inode.setPointer(INDIRECT1, tableOfBlocks.start(tables[tablesUsed++]));
            } else if (index == INDIRECT1_BOUND) {
                inode.setPointer(INDIRECT2, tableOfTables.start(tables[tablesUsed++]));
            }
            if (index >= INDIRECT1_BOUND && slotFor(index) == 0) {
                int table = tableOfBlocks.start(tables[tablesUsed++]);
                tableOfTables.load(inode.pointer(INDIRECT2)).set(innerTableFor(index), table);
            }
            if (index < DIRECT_BOUND) {
                inode.setPointer(index, blockId);
            } else {
                tableFor(index).set(slotFor(index), blockId);
            }
            index++;
        }
        tableOfBlocks.flush();
        tableOfTables.flush();
        inode.setSize(size);
    }

    private int table(int ordinal) {
        return checked(
                switch (ordinal) {
                    case 0 -> inode.pointer(INDIRECT1);
                    case 1 -> inode.pointer(INDIRECT2);
                    default -> innerTable(ordinal - 2);
                });
    }

    private int innerTable(int slot) {
        return tableOfTables.load(inode.pointer(INDIRECT2)).get(slot);
    }

    private Table tableFor(int index) {
        return tableOfBlocks.load(
                index < INDIRECT1_BOUND ? inode.pointer(INDIRECT1) : innerTable(innerTableFor(index)));
    }

    private static int innerTableFor(int index) {
        return (index - INDIRECT1_BOUND) / POINTERS_PER_TABLE;
    }

    private static int slotFor(int index) {
        return (index - DIRECT_BOUND) % POINTERS_PER_TABLE;
    }

    private int checked(int blockId) {
        if (!volume.dataBitmap().covers(blockId)) {
            throw inode.damaged("points at block " + Integer.toUnsignedString(blockId) + ", outside the data area");
        }
        return blockId;
    }

    /** One block of pointers in memory. Changes go to the disk before another takes its place. */
    private final class Table {
        private final byte[] bytes = new byte[BLOCK_SIZE];
        private int loaded;
        private boolean changed;

        Table load(int blockId) {
            if (checked(blockId) != loaded) {
                flush();
                volume.device().readBlock(blockId, bytes);
                loaded = blockId;
            }
            return this;
        }

        /** Begins an empty table in a block just taken, and returns that block. */
        int start(int blockId) {
            flush();
            Arrays.fill(bytes, (byte) 0);
            loaded = blockId;
            return blockId;
        }

        int get(int slot) {
            return Words.get(bytes, slot * Words.SIZE);
        }

        void set(int slot, int blockId) {
            Words.put(bytes, slot * Words.SIZE, blockId);
            changed = true;
        }

        void flush() {
            if (changed) {
                volume.device().writeBlock(loaded, bytes);
                changed = false;
            }
        }
    }
}
