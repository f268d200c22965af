package dakotaraptor.explore.run;

import dakotaraptor.os.task.Signal;

/** How a run ended, for the program that was started. What became of its children is its own business. */
public sealed interface Verdict {
    /** It ended by itself, which is a failure unless the code is 0. */
    record Exited(int code) implements Verdict {}

    /** It died of a signal that one of its threads caused. */
    record Killed(Signal signal) implements Verdict {}

    /** No thread could ever run again. */
    record Deadlocked() implements Verdict {}

    /** It did not fail otherwise, but had a data race, and races were asked for. It need not have ended. */
    record Raced() implements Verdict {}

    /** It was cut off, which says nothing about whether it is correct. */
    record OutOfSteps() implements Verdict {}

    /** It was stopped from outside, and does not count. */
    record Abandoned() implements Verdict {}

    default boolean isFailure() {
        return !equals(new Exited(0)) && !(this instanceof OutOfSteps) && !(this instanceof Abandoned);
    }
}
