package dakotaraptor.vm.cpu;

/**
 * Watches a hart one instruction at a time, for debuggers and schedule explorers. A hart with a probe attached
 * interprets, and one without pays nothing.
 *
 * <p>The {@code before} methods run on the hart's thread before the instruction has had any effect, and may block.
 * Returning true abandons the instruction: the hart takes any pending interrupt and otherwise fetches from its pc
 * again.
 */
public interface Probe {
    /** What an instruction is about to do to memory. */
    enum Access {
        LOAD,
        STORE,
        LOAD_RESERVED,
        STORE_CONDITIONAL,
        /** A read-modify-write: one of the AMO instructions. */
        ATOMIC,
        /** A {@code fence}, which has no address or size. */
        FENCE;

        /** Whether it is more than a read. */
        public boolean writes() {
            return this != LOAD && this != LOAD_RESERVED;
        }
    }

    /**
     * Whether this probe wants only the accesses and system calls of user mode. While every probe does, the hart runs
     * at full speed from one of those to the next.
     */
    default boolean watchesUserEffectsOnly() {
        return false;
    }

    /**
     * Whether the access at {@code pc} is of no interest, now and for good. One that no probe wants runs at full speed,
     * but until then this probe may still be shown it.
     */
    default boolean ignores(long pc) {
        return false;
    }

    /**
     * Whether a probe that {@link #watchesUserEffectsOnly} wants {@link #beforeInstruction} at {@code pc} all the same,
     * now and for good. It may also be called where another probe wants it.
     */
    default boolean stopsAt(long pc) {
        return false;
    }

    /** The instruction at {@code pc} is next. */
    default boolean beforeInstruction(long pc) {
        return false;
    }

    /** The instruction at {@code pc} is about to touch {@code size} bytes at the virtual {@code address}. */
    default boolean beforeAccess(long pc, Access access, long address, int size) {
        return false;
    }

    /** The instruction at {@code pc} is an {@code ecall}. */
    default boolean beforeSystemCall(long pc) {
        return false;
    }
}
