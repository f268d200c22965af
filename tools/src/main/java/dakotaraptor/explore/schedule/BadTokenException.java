package dakotaraptor.explore.schedule;

/** A token cannot be replayed here. The message says why. */
public final class BadTokenException extends Exception {
    private static final long serialVersionUID = 1;

    BadTokenException(String message) {
        super(message);
    }
}
