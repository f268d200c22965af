package dakotaraptor.vm.firmware;

/** A guest cannot be loaded. The message names the file and the cause. */
public final class BootException extends Exception {
    private static final long serialVersionUID = 1;

    BootException(String name, String cause) {
        super(name + ": " + cause);
    }
}
