package dakotaraptor.easyfs;

/** The disk does not hold a sound easy-fs. The message is one line that says what is wrong. */
public final class DamagedDiskException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    DamagedDiskException(String message) {
        super(message);
    }
}
