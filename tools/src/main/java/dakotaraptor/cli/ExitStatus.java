package dakotaraptor.cli;

/** The exit statuses that are {@code dakota}'s own. Any other is the guest's. */
final class ExitStatus {
    /** No thread can ever make progress. */
    static final int DEADLOCK = 123;

    /** {@code --timeout} ran out, as with timeout(1). */
    static final int TIMEOUT = 124;

    /** {@code dakota} itself failed. */
    static final int FAILURE = 125;

    /** The user quit before the program had a status to give, as if by SIGINT. */
    static final int INTERRUPTED = 130;

    private ExitStatus() {}
}
