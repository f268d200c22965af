package dakotaraptor.explore.run;

/** A way in which a run can differ from the usual one, other than in the order of its threads. */
public enum Variation {
    /** A wait on a condition returns although nobody has signalled it. */
    SPURIOUS_WAKE_UP,
    /** A signal wakes another thread than the one that has waited longest. */
    WAKE_ORDER,
    /** Threads that could run are held back until a long sleep has ended. */
    LONG_DELAY,
    /** A store waits in its thread's buffer, where others do not see it. */
    HELD_STORE
}
