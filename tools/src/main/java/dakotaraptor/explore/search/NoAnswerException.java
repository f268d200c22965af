package dakotaraptor.explore.search;

/** A machine did not stop when the search's time was up, as when a changed kernel loops in its Java. */
public final class NoAnswerException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Its stack trace is that of the machine's thread. */
    NoAnswerException(Thread machine) {
        super("the machine does not answer");
        setStackTrace(machine.getStackTrace());
    }
}
