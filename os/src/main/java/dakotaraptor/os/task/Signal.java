package dakotaraptor.os.task;

import dakotaraptor.os.base.Failure;
import org.jspecify.annotations.Nullable;

/** The signals, in the book's order of precedence. Each ends its process at once: none can be caught. */
public enum Signal {
    SIGINT(2, "Killed"),
    SIGILL(4, "Illegal Instruction"),
    SIGABRT(6, "Aborted"),
    SIGFPE(8, "Erroneous Arithmetic Operation"),
    SIGKILL(9, "Killed"),
    SIGSEGV(11, "Segmentation Fault"),
    SIGTERM(15, "Terminated"),
    /** Only {@code ebreak} raises this one; {@code kill} does not know it. */
    SIGTRAP(5, "Breakpoint");

    private final int number;
    private final String meaning;

    Signal(int number, String meaning) {
        this.number = number;
        this.meaning = meaning;
    }

    /** The signal that counts in the mask of a {@code kill}, or null if the mask is empty. */
    public static @Nullable Signal firstOf(long mask) throws Failure {
        Signal first = null;
        long unknown = mask;
        for (Signal signal : values()) {
            if (signal != SIGTRAP && (mask >> signal.number & 1) != 0) {
                unknown &= ~(1L << signal.number);
                first = first == null ? signal : first;
            }
        }
        if (unknown != 0) {
            throw new Failure("unknown signals 0x" + Long.toHexString(unknown));
        }
        return first;
    }

    public int number() {
        return number;
    }

    public int exitCode() {
        return -number;
    }

    /** The book's words, such as "Segmentation Fault, SIGSEGV=11". */
    public String message() {
        return meaning + ", " + name() + "=" + number;
    }
}
