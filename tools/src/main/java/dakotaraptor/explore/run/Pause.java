package dakotaraptor.explore.run;

/** Why it is time to choose a thread. */
public enum Pause {
    /** The thread is about to do something that others can notice. To switch here is to preempt it. */
    STEP,
    /** It goes round a loop that only another thread or the clock can end. */
    SPIN,
    /** It has run for a whole time slice, or keeps reading what does not change. */
    LONG_TURN,
    /** It yields, itself or inside a system call. */
    YIELD,
    /** It has blocked or exited. */
    STOP
}
