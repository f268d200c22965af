package dakotaraptor.linux.file;

/** Bounds on what Linux programs can ask of files, beside the kernel's own {@code Limits}. */
public final class FileLimits {
    /** Bytes of one name in memory. */
    public static final int NAME_BYTES = 255;

    /** Bytes of a path, and of a symbolic link's text. */
    public static final int PATH_BYTES = 4095;

    /** Symbolic links that one path may lead through. */
    public static final int SYMLINKS = 40;

    /** Names in {@code /tmp} and {@code /dev/shm} together. A long symbolic link counts as several. */
    public static final int MEMORY_NAMES = 16_384;

    /** Files in memory hold one frame in this many, at most. */
    public static final int MEMORY_SHARE = 2;

    /** Bytes of a file in memory, with its holes. */
    public static final long MEMORY_FILE_BYTES = 1L << 40;

    /** Bytes that a pipe holds. */
    public static final int PIPE_BYTES = 65_536;

    /** While there are this many pipes, a new one holds no more than the book's. Linux has such a rule too. */
    public static final int LARGE_PIPES = 256;

    /** Buffers of one {@code readv} or {@code writev}. */
    public static final int BUFFERS = 1024;

    /** Locked ranges of files in the system. */
    public static final int LOCKS = 4096;

    private FileLimits() {}
}
