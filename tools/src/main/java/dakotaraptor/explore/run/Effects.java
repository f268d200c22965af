package dakotaraptor.explore.run;

/**
 * Hears what a run's threads do that makes their order matter. All that is said between two {@link Choice}s is the
 * doing of the thread that the first one chose. A <i>target</i> is four bytes of memory, a lock, or a part of the
 * kernel.
 */
public interface Effects {
    Effects NONE = new Effects() {};

    /** Two uses of one target commute only if neither writes. */
    default void uses(long target, boolean writes) {}

    /** What it does commutes with nothing, as when it ends a process or sends a signal. */
    default void usesEverything() {}

    /** It has become the holder of a mutex. */
    default void takes(long mutex) {}

    /** It has left a mutex free. */
    default void frees(long mutex) {}

    /** It has made or woken a thread, which could not have gone on before. */
    default void enables(Strand later) {}

    /** It has waited for a thread to end. */
    default void follows(Strand ended) {}

    /** It accesses shared memory with no fence since its latest store there, so holding that store could matter. */
    default void overtakes(Strand strand) {}

    /** It reads a clock or sets a timer, so the speed of the machine matters too. */
    default void sensesTime() {}
}
