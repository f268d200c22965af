package dakotaraptor.compile;

/** A source gave no program. The message is one line for the user; the compiler has already had its own say. */
public final class CompileException extends Exception {
    private static final long serialVersionUID = 1;

    CompileException(String message) {
        super(message);
    }
}
