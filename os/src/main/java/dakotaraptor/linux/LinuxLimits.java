package dakotaraptor.linux;

/** Bounds on what Linux programs can ask for, beside the kernel's own {@code Limits}. */
final class LinuxLimits {
    /** Mappings in one process, as on Linux. Neighbours that are alike count as one. */
    static final int MAPPINGS = 65_530;

    static final int MAPPINGS_IN_SYSTEM = 262_144;

    /** Real-time signals that are pending in the system, and POSIX timers. */
    static final int QUEUED_SIGNALS = 16_384;

    /** Bytes of arguments and environment, with their terminators and pointers. */
    static final int ARGUMENT_BYTES = 2 << 20;

    /** The main thread's stack at first. */
    static final long STACK_BYTES = 8 << 20;

    /** How far {@code setrlimit} can lengthen it. */
    static final long MOST_STACK_BYTES = 1 << 30;

    /** The robust mutexes that are released when a thread dies, as on Linux. */
    static final int ROBUST_MUTEXES = 2048;

    /** The missing calls that one report names. */
    static final int MISSING_CALLS = 16;

    private LinuxLimits() {}
}
