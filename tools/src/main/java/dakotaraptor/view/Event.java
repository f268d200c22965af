package dakotaraptor.view;

/**
 * One thing that happened, as the timeline draws it. A <i>lane</i> is a task's place in the order of creation: unlike
 * a PID or a TID, it is never used again.
 *
 * @param at the first moment at which its effect can be seen. A call's is that of its {@code ecall}.
 * @param lane whom it happened to, or {@link #NOBODY}
 * @param by who created or woke the task, or {@link #NOBODY}
 */
record Event(long at, Kind kind, int lane, int by, String text) {
    /** The lane of the idle flow, of an interrupt, and of the kernel's own messages. */
    static final int NOBODY = -1;

    /** What happened, and what the text then says. */
    enum Kind {
        CREATED,
        /** The process began another program, which the text names. */
        EXECUTES,
        RUNS,
        PREEMPTED,
        YIELDS,
        /** The text is what it waits for. */
        BLOCKS,
        WOKEN,
        /** The text is the exit code. */
        EXITS,
        /** The text is the call with its arguments. */
        CALLS,
        /** The text is the result. */
        RETURNS,
        /** An interrupt or an exception, which the text describes. */
        TRAPS,
        /** The text is the signal that ends the process. */
        FAULTS,
        /** The kernel has found that no thread of this one's process can ever wake. */
        DEADLOCKS,
        /** Each character of the text is a byte sent to the console. */
        PRINTS
    }
}
