package dakotaraptor.os.sync;

/** What a blocked task waits in. A task is in one blocker at most, and leaves it by being woken or killed. */
public interface Blocker {
    /** Who can end the wait. Deadlock detection rests on this. */
    enum WokenBy {
        /** Another thread of the same process. */
        SIBLING,
        /** The exit of a child process, or a sibling. */
        CHILD,
        /** Whoever holds the other end of the pipe. */
        PIPE,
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

    /** Forgets a waiter that is being killed. */
    void remove(Waiter waiter);

    WokenBy wokenBy();

    /** Completes "waits for ...", such as "mutex 0, held by thread 2". */
    String describe();
}
