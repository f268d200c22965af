package dakotaraptor.easyfs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;

/** A disk in memory that is cheap to copy, counts its traffic, and lets a test at its raw bytes. */
final class TestDisk implements BlockDevice {
    /** Where the areas begin on every disk of up to 5,123 blocks. */
    static final int INODE_BITMAP = BLOCK_SIZE;

    static final int INODES = 2 * BLOCK_SIZE;
    static final int DATA_BITMAP = 1026 * BLOCK_SIZE;
    static final int FIRST_DATA_BLOCK = 1027;

    int reads;
    int writes;
    int failingFromWrite = Integer.MAX_VALUE;
    Runnable afterWrite = () -> {};

    /** A block is replaced and never changed, so copies may share it. */
    private final byte[][] blocks;

    TestDisk(int blocks) {
        this(new byte[blocks][]);
        Arrays.fill(this.blocks, new byte[BLOCK_SIZE]);
    }

    private TestDisk(byte[][] blocks) {
        this.blocks = blocks;
    }

    static TestDisk formatted(int dataBlocks) {
        TestDisk disk = new TestDisk(FIRST_DATA_BLOCK + dataBlocks);
        disk.format();
        return disk;
    }

    static FileName name(Object text) {
        return Objects.requireNonNull(FileName.of(text.toString()));
    }

    static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    /** Every file, in buffers because those compare by their contents. */
    static Map<FileName, ByteBuffer> files(EasyFileSystem fs) {
        Map<FileName, ByteBuffer> files = new HashMap<>();
        for (FileName name : fs.list()) {
            files.put(name, ByteBuffer.wrap(fs.find(name).readAll()));
        }
        return files;
    }

    EasyFileSystem format() {
        return EasyFileSystem.create(this, blocks.length);
    }

    EasyFileSystem open() {
        return EasyFileSystem.open(this, blocks.length);
    }

    TestDisk copy() {
        return new TestDisk(blocks.clone());
    }

    byte[] block(int blockId) {
        return blocks[blockId].clone();
    }

    int word(int address) {
        return littleEndian(blocks[address / BLOCK_SIZE]).getInt(address % BLOCK_SIZE);
    }

    void setWord(int address, int value) {
        blocks[address / BLOCK_SIZE] = littleEndian(block(address / BLOCK_SIZE))
                .putInt(address % BLOCK_SIZE, value)
                .array();
    }

    /** The address of a word of an inode: 0 is the size, 1 to 30 are the pointers, and 31 is the type. */
    static int inodeWord(int inode, int word) {
        return INODES + 128 * inode + 4 * word;
    }

    @Override
    public void readBlock(int blockId, byte[] into) {
        reads++;
        System.arraycopy(blocks[blockId], 0, into, 0, BLOCK_SIZE);
    }

    @Override
    public void writeBlock(int blockId, byte[] from) {
        if (writes >= failingFromWrite) {
            throw new UncheckedIOException(new IOException("the test disk refuses to write"));
        }
        writes++;
        blocks[blockId] = from.clone();
        afterWrite.run();
    }

    private static ByteBuffer littleEndian(byte[] block) {
        return ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN);
    }
}
