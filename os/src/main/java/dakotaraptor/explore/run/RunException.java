package dakotaraptor.explore.run;

/** A run could not be made, through no fault of the program's threads. The message names the cause. */
public final class RunException extends RuntimeException {
    private static final long serialVersionUID = 1;

    RunException(String message) {
        super(message);
    }
}
