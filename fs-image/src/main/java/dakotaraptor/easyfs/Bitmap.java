package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Says which inodes or data blocks are taken, and hands out the lowest free ones. It speaks in their own numbers:
 * bit 0 stands for number {@code first}. Each call writes a block of the bitmap once, however many of its bits change.
 */
final class Bitmap {
    static final int BITS_PER_BLOCK = BLOCK_SIZE * Byte.SIZE;

    private static final int NOT_COUNTED = -1;

    private final BlockDevice device;
    private final int startBlock;
    private final int first;
    private final int size;

    private int free = NOT_COUNTED;

    /** Every bit below this one is set. */
    private int searchFrom;

    Bitmap(BlockDevice device, int startBlock, int first, int size) {
        this.device = device;
        this.startBlock = startBlock;
        this.first = first;
        this.size = size;
    }

    boolean covers(int number) {
        return number >= first && number - first < size;
    }

    int free() {
        if (free == NOT_COUNTED) {
            free = size - taken().cardinality();
        }
        return free;
    }

    /** The numbers that are taken. */
    BitSet taken() {
        BitSet taken = new BitSet();
        byte[] block = new byte[BLOCK_SIZE];
        for (int base = 0; base < size; base += BITS_PER_BLOCK) {
            device.readBlock(blockOf(base), block);
            BitSet bits = BitSet.valueOf(block);
            for (int i = bits.nextSetBit(0); i >= 0 && base + i < size; i = bits.nextSetBit(i + 1)) {
                taken.set(first + base + i);
            }
        }
        return taken;
    }

    /** Takes {@code count} numbers. The caller has made sure that so many are {@link #free}. */
    int[] alloc(int count) {
        int[] numbers = new int[count];
        byte[] block = new byte[BLOCK_SIZE];
        int found = 0;
        while (found < count) {
            if (searchFrom >= size) {
                throw new DamagedDiskException("damaged image: a bitmap changed while the image was in use");
            }
            int end = Math.min(size, (searchFrom / BITS_PER_BLOCK + 1) * BITS_PER_BLOCK);
            int foundBefore = found;
            int bit = searchFrom;
            device.readBlock(blockOf(bit), block);
            for (; bit < end && found < count; bit++) {
                if ((block[byteOf(bit)] & maskOf(bit)) == 0) {
                    block[byteOf(bit)] |= maskOf(bit);
                    numbers[found++] = first + bit;
                }
            }
            if (found > foundBefore) {
                write(blockOf(searchFrom), block, foundBefore - found);
            }
            searchFrom = bit;
        }
        return numbers;
    }

    /** Gives back numbers that are taken. */
    void dealloc(int... numbers) {
        int[] sorted = numbers.clone();
        Arrays.sort(sorted);
        byte[] block = new byte[BLOCK_SIZE];
        int done = 0;
        while (done < sorted.length) {
            int lowest = sorted[done] - first;
            int doneBefore = done;
            device.readBlock(blockOf(lowest), block);
            for (; done < sorted.length && blockOf(sorted[done] - first) == blockOf(lowest); done++) {
                int bit = sorted[done] - first;
                block[byteOf(bit)] &= (byte) ~maskOf(bit);
            }
            write(blockOf(lowest), block, done - doneBefore);
            searchFrom = Math.min(searchFrom, lowest);
        }
    }

    /** The count changes only once the device has accepted the block, so a failed write leaves it true. */
    private void write(int blockId, byte[] block, int freed) {
        int freeBefore = free();
        device.writeBlock(blockId, block);
        free = freeBefore + freed;
    }

    private int blockOf(int bit) {
        return startBlock + bit / BITS_PER_BLOCK;
    }

    private static int byteOf(int bit) {
        return bit % BITS_PER_BLOCK / Byte.SIZE;
    }

    private static byte maskOf(int bit) {
        return (byte) (1 << (bit % Byte.SIZE));
    }
}
