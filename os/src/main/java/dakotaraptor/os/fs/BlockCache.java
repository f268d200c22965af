package dakotaraptor.os.fs;

import dakotaraptor.easyfs.BlockDevice;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps blocks in memory, and lets writes wait for the {@link #writeBackThread}.
 *
 * <p>easy-fs stays consistent only if its writes reach the disk in order. So they wait in one queue and are never
 * merged: whenever the machine stops, the disk holds a prefix of them. After a write has failed, no later one is made.
 */
public final class BlockCache implements BlockDevice {
    private static final int SLOTS = 4096;
    private static final int MOST_PENDING = 1024;
    private static final int WRITES_IN_A_TURN = 64;

    /** One version of a block. Its bytes never change, so the cache and the queue can share it. */
    private static final class Block {
        final int id;
        final byte[] bytes;

        Block(int id, byte[] bytes) {
            this.id = id;
            this.bytes = bytes;
        }
    }

    private final BlockDevice disk;
    private final Queue<Block> pending = new ArrayDeque<>();
    private final WaitQueue writer = new WaitQueue(WokenBy.KERNEL, () -> "a block to write back");

    /** Direct-mapped: a block can only be in the slot {@code id % SLOTS}. */
    private final IntObjectHashMap<Block> slots = new IntObjectHashMap<>();

    private @Nullable UncheckedIOException writeError;

    public BlockCache(BlockDevice disk) {
        this.disk = disk;
    }

    @Override
    public void readBlock(int blockId, byte[] into) {
        Block block = slots.get(blockId % SLOTS);
        if (block == null || block.id != blockId) {
            // The newest version may have lost its slot and still be in the queue.
            writeBack(MOST_PENDING, false);
            block = new Block(blockId, new byte[BLOCK_SIZE]);
            disk.readBlock(blockId, block.bytes);
            slots.put(blockId % SLOTS, block);
        }
        System.arraycopy(block.bytes, 0, into, 0, BLOCK_SIZE);
    }

    @Override
    public void writeBlock(int blockId, byte[] from) {
        if (pending.size() == MOST_PENDING) {
            writeBack(MOST_PENDING, false);
        }
        if (writeError != null) {
            throw writeError;
        }
        Block block = new Block(blockId, from.clone());
        slots.put(blockId % SLOTS, block);
        pending.add(block);
        writer.wakeOne();
    }

    /** Writes everything back now, and has the disk make it last. */
    public void flush() {
        writeBack(MOST_PENDING, true);
    }

    /** Why writes were lost, or null if none was. */
    public @Nullable String writeError() {
        return writeError == null ? null : writeError.getMessage();
    }

    /** The body of the kernel thread that writes back. It sets no timer, so it never wakes an idle machine. */
    public Step writeBackThread() {
        writeBack(WRITES_IN_A_TURN, false);
        return pending.isEmpty() ? Step.block(writer, this::writeBackThread) : Step.yieldThen(this::writeBackThread);
    }

    private void writeBack(int most, boolean lasting) {
        try {
            for (int written = 0; written < most && !pending.isEmpty(); written++) {
                Block block = pending.remove();
                disk.writeBlock(block.id, block.bytes);
            }
            if (lasting && writeError == null) {
                disk.sync();
            }
        } catch (UncheckedIOException error) {
            // From now on reads see what the disk really holds, which is consistent.
            writeError = error;
            pending.clear();
            slots.clear();
        }
    }
}
