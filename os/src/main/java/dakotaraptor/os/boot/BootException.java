package dakotaraptor.os.boot;

/** The kernel cannot be put on this machine. The message says why, in words for the user. */
public final class BootException extends RuntimeException {
    private static final long serialVersionUID = 1;

    BootException(String message) {
        super(message);
    }
}
