package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;

import dakotaraptor.easyfs.CheckReport.Damage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows every pointer from the directory down, and compares what it reached with the bitmaps. Reached twice, or
 * reached but free, is damage; taken but not reached is a leak. The walk happens once, in the constructor.
 */
final class Checker {
    /** A list longer than this helps nobody, and the limit bounds the time spent on any image. */
    private static final int MAX_DAMAGE = 100;

    private final Volume volume;
    private final Tally inodes;
    private final Tally blocks;
    private final List<Damage> damage = new ArrayList<>();

    Checker(Volume volume) {
        this.volume = volume;
        inodes = new Tally(volume.inodeBitmap().taken());
        blocks = new Tally(volume.dataBitmap().taken());
        walk();
        if (inodes.hasShared() || blocks.hasShared()) {
            // Only the second owner of anything was blamed. Now that sharing is known, a new walk blames both.
            damage.clear();
            inodes.reached.clear();
            blocks.reached.clear();
            walk();
        }
    }

    List<Damage> damage() {
        return List.copyOf(damage);
    }

    CheckReport report() {
        return damage.isEmpty()
                ? new CheckReport(List.of(), inodes.leaked().length, blocks.leaked().length, dirtyBlocks().length)
                : new CheckReport(damage(), 0, 0, 0);
    }

    /** Inodes go first, so that none which is taken ever points at a free block. */
    void reclaim() {
        for (int id : inodes.leaked()) {
            volume.deallocInode(id);
        }
        volume.deallocData(blocks.leaked());
        volume.zero(dirtyBlocks());
    }

    private void walk() {
        Directory directory = new Directory(volume);
        int count;
        try {
            count = directory.count();
            reach(DiskInode.ROOT);
        } catch (DamagedDiskException e) {
            note(e, null);
            count = readableEntries(directory);
        }
        Set<FileName> names = new HashSet<>();
        for (int index = 0; index < count && damage.size() < MAX_DAMAGE; index++) {
            FileName name = null;
            try {
                DirEntry entry = directory.get(index);
                name = entry.name();
                if (!names.add(name)) {
                    throw new DamagedDiskException("damaged image: a name is in the directory twice");
                }
                reach(entry.inodeId());
            } catch (DamagedDiskException e) {
                note(e, name);
            }
        }
    }

    /** The files of a damaged directory are still worth a look, if its blocks can be found at all. */
    private int readableEntries(Directory directory) {
        try {
            new BlockMap(volume, volume.load(DiskInode.ROOT)).dataFrom(0);
            return directory.count();
        } catch (DamagedDiskException alreadyNoted) {
            return 0;
        }
    }

    /** Counts an inode and all its blocks as reached, and then throws if anything is wrong with them. */
    private void reach(int id) {
        DiskInode inode = volume.load(id);
        String problem = inodes.reach(id);
        if (problem != null) {
            throw inode.damaged(problem);
        }
        BlockMap map = new BlockMap(volume, inode);
        for (int[] blockIds : List.of(map.tablesFrom(0), map.dataFrom(0))) {
            for (int blockId : blockIds) {
                String blockProblem = blocks.reach(blockId);
                if (problem == null && blockProblem != null) {
                    problem = "has block " + blockId + ", which " + blockProblem;
                }
            }
        }
        if (problem != null) {
            throw inode.damaged(problem);
        }
    }

    private void note(DamagedDiskException e, @Nullable FileName file) {
        damage.add(new Damage(e.getMessage() + (file == null ? "" : " (file " + file + ")"), file));
    }

    private int[] dirtyBlocks() {
        BitSet dirty = new BitSet();
        byte[] zeros = new byte[BLOCK_SIZE];
        byte[] block = new byte[BLOCK_SIZE];
        SuperBlock layout = volume.superBlock();
        for (int blockId = layout.dataAreaStart(); blockId < layout.totalBlocks(); blockId++) {
            if (!blocks.taken.get(blockId)) {
                volume.device().readBlock(blockId, block);
                dirty.set(blockId, !Arrays.equals(block, zeros));
            }
        }
        return dirty.stream().toArray();
    }

    /** The inodes or the blocks: which the bitmap calls taken, and which the walk has met once or more than once. */
    private static final class Tally {
        private final BitSet taken;
        private final BitSet reached = new BitSet();
        private final BitSet shared = new BitSet();

        Tally(BitSet taken) {
            this.taken = taken;
        }

        /** Returns what is wrong with using {@code number}, if anything. */
        @Nullable
        String reach(int number) {
            if (reached.get(number)) {
                shared.set(number);
            }
            reached.set(number);
            return shared.get(number) ? "is shared" : taken.get(number) ? null : "is marked as free";
        }

        boolean hasShared() {
            return !shared.isEmpty();
        }

        int[] leaked() {
            BitSet leaked = (BitSet) taken.clone();
            leaked.andNot(reached);
            return leaked.stream().toArray();
        }
    }
}
