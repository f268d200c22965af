package dakotaraptor.explore.run;

import dakotaraptor.os.boot.Outcome;
import dakotaraptor.vm.board.Halt;

/** A run could not be made, through no fault of the program's threads. The message names the cause in one line. */
public final class RunException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String details;

    RunException(String message) {
        this(message, "");
    }

    private RunException(String message, String details) {
        super(message);
        this.details = details;
    }

    /** Throws if the run ended because the kernel or the machine could not go on. */
    public static void throwIfBroken(Halt halt, Outcome outcome) {
        if (outcome instanceof Outcome.Failed failed) {
            throw new RunException(failed.reason());
        } else if (outcome instanceof Outcome.Panicked panicked) {
            throw new RunException("the kernel panicked", panicked.report() + "\n");
        } else if (halt instanceof Halt.Failed failed) {
            throw new RunException(failed.reason());
        }
    }

    /** Whole lines to show before the message: the report of a panic, or else none. */
    public String details() {
        return details;
    }
}
