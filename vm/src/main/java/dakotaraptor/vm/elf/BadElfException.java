package dakotaraptor.vm.elf;

/** A file is not an RV64 executable. The message names the cause, and reads well after "FILE: ". */
public final class BadElfException extends Exception {
    private static final long serialVersionUID = 1;

    BadElfException(String cause) {
        super(cause);
    }
}
