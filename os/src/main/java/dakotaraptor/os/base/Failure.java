package dakotaraptor.os.base;

/**
 * The kernel turns a request down: a bad pointer, an unknown id, or too little of something. Whoever throws it has
 * changed nothing, and the system call returns -1. The message is for logs.
 */
public final class Failure extends Exception {
    private static final long serialVersionUID = 1;

    private final String reason;

    public Failure(String reason) {
        // Programs fail as often as they like, so no stack trace is taken.
        super(reason, null, false, false);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
