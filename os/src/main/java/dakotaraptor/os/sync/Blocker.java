package dakotaraptor.os.sync;

/** What a blocked task waits in. A task is in one blocker at most, and leaves it woken, interrupted or killed. */
public interface Blocker {
    /** Who can end the wait. Deadlock detection rests on this. */
    enum WokenBy {
        /** Another thread of the same process. */
        SIBLING,
        /** The exit of a child process, or a sibling. */
        CHILD,
        /** Whoever holds the other end of the pipe. */
        PIPE,
        /** Any other process, as through shared memory or with a signal; or a sibling. */
        PROCESS,
        /** The clock. */
        TIME,
        /** Whoever is at the console. */
        INPUT,
        /** The kernel, when it has work for one of its own threads. */
        KERNEL,
        /** The wait ends only with the process. */
        NOBODY
    }

    void add(Waiter waiter);

    /** Forgets a waiter, if it is there. */
    void remove(Waiter waiter);

    WokenBy wokenBy();

    /** When the clock ends the wait, in nanoseconds since boot; or {@code Long.MAX_VALUE} if it never does. */
    default long deadline() {
        return Long.MAX_VALUE;
    }

    /** Completes "waits for ...", such as "mutex 0, held by thread 2". */
    String describe();
}
