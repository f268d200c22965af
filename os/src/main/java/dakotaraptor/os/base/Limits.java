package dakotaraptor.os.base;

import dakotaraptor.easyfs.FileName;

/**
 * Bounds on what programs can ask for. Threads and pages cost guest memory and run out with it. What is listed here
 * lives on the JVM's heap, which no program may be able to fill.
 */
public final class Limits {
    /** Processes in the system, zombies included. */
    public static final int PROCESSES = 8192;

    /** File descriptors in one process. */
    public static final int DESCRIPTORS = 1024;

    /** Open files in the system. Descriptors that share an offset count once. */
    public static final int OPEN_FILES = 65_536;

    /** Pipes in the system. */
    public static final int PIPES = 4096;

    /** Bytes that a pipe holds before its writer waits. */
    public static final int PIPE_BYTES = 4096;

    /** Mutexes in one process; likewise its semaphores, and its condition variables. */
    public static final int SYNC_OBJECTS_OF_A_KIND = 65_536;

    /** Mutexes, semaphores and condition variables in the system. */
    public static final int SYNC_OBJECTS = 262_144;

    /** Bytes of {@code exec} arguments, with their terminators and pointers: half of the stack they go on. */
    public static final int ARGUMENT_BYTES = 4096;

    /** Bytes of a path. There is one directory, so this is the longest name that easy-fs stores. */
    public static final int PATH_BYTES = FileName.MAX_LENGTH;

    /** Loadable segments in a program. */
    public static final int SEGMENTS = 64;

    /** Bytes typed ahead of the program that will read them. More wait outside the machine. */
    public static final int TYPE_AHEAD_BYTES = 16_384;

    /** The longest sleep that ends, about 24 days. A virtual clock would skip a longer one. */
    public static final long SLEEP_MILLIS = Integer.MAX_VALUE;

    private Limits() {}
}
