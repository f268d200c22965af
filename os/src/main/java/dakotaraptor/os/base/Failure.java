package dakotaraptor.os.base;

/**
 * The kernel turns a request down: a bad pointer, an unknown id, or too little of something. Whoever throws it has
 * changed nothing, and the system call returns -1. The message is for logs.
 */
public class Failure extends Exception {
    /** What sort of failure it is, for the kinds of program that are told more than -1. */
    public enum Kind {
        REFUSED,
        BAD_ADDRESS,
        /** Frames, identifiers or a quota have run out. */
        EXHAUSTED,
        /** There was no frame for a page that the program has every right to touch. */
        STARVED
    }

    private static final long serialVersionUID = 1;

    private final Kind kind;
    private final String reason;

    public Failure(String reason) {
        this(Kind.REFUSED, reason);
    }

    public Failure(Kind kind, String reason) {
        // Programs fail as often as they like, so no stack trace is taken.
        super(reason, null, false, false);
        this.kind = kind;
        this.reason = reason;
    }

    public Kind kind() {
        return kind;
    }

    public String reason() {
        return reason;
    }
}
