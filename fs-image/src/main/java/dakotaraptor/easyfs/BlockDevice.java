package dakotaraptor.easyfs;

/**
 * All that easy-fs asks of a disk. Writes must reach the medium in the order they are made: that order is what keeps
 * an interrupted disk consistent. A device that fails throws {@link java.io.UncheckedIOException}.
 */
public interface BlockDevice {
    int BLOCK_SIZE = 512;

    void readBlock(int blockId, byte[] into);

    void writeBlock(int blockId, byte[] from);

    /** Makes the writes so far survive a loss of power. easy-fs leaves it to its user to say when. */
    default void sync() {}
}
