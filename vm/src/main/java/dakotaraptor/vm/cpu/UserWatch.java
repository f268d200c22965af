package dakotaraptor.vm.cpu;

/**
 * Hears of everything but its registers that user-mode code depends on or changes, as a processor's watchpoints could
 * tell it. Addresses are physical. Unlike a {@link Probe} it cannot stop the hart, and leaves translated code in place:
 * the hart only keeps user data out of its TLB while one is attached.
 */
public interface UserWatch {
    /** The aligned 8-byte word is about to be read or written. Writing what is there {@code changes} nothing. */
    void accesses(long word, boolean changes);

    /** Code in this page is about to run. That is said at least once for each page. */
    void executes(long page);

    /** An instruction's result depends on when it runs: it reads a counter, or is an {@code sc}, which a trap fails. */
    void sensesTime();
}
