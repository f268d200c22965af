package dakotaraptor.explore.run;

import dakotaraptor.os.task.Signal;

/** How a run ended, for the program that was started. What became of its children is its own business. */
public sealed interface Verdict {
    /** It ended by itself, which is a failure unless the low byte of the code, which is its status, is 0. */
    record Exited(int code) implements Verdict {}

    /** It died of a signal that one of its threads caused. */
    record Killed(Signal signal) implements Verdict {}

    /** No thread could ever run again. */
    record Deadlocked() implements Verdict {}

    /** Every thread that could run was proved to go round a loop for ever. */
    record Livelocked() implements Verdict {}

    /** It did not fail otherwise, but drew a {@link Remark} of this kind that fails. It need not have ended. */
    record Flagged(String kind) implements Verdict {}

    /** It did not fail otherwise, but had a data race, and races were asked for. It need not have ended. */
    record Raced() implements Verdict {}

    /** It was cut off, which says nothing about whether it is correct. */
    record OutOfSteps() implements Verdict {}

    /** It was cut off because it seemed to get nowhere, which could not be proved. */
    record Stalled() implements Verdict {}

    /** It was stopped from outside, and does not count. */
    record Abandoned() implements Verdict {}

    default boolean isFailure() {
        return this instanceof Exited exited ? (byte) exited.code() != 0 : !isCutOff() && !(this instanceof Abandoned);
    }

    default boolean isCutOff() {
        return this instanceof OutOfSteps || this instanceof Stalled;
    }
}
