package dakotaraptor.os.boot;

/** How a run of the kernel ended. */
public sealed interface Outcome {
    /** The first process exited with this code, or a program powered off with it. */
    record Exited(int code) implements Outcome {}

    /** No thread could ever run again. */
    record Deadlocked() implements Outcome {}

    /** The kernel could not do its job, through no fault of its own: no such program, or a disk that fails. */
    record Failed(String reason) implements Outcome {}

    /** The kernel has a bug. The report has the task, its trap frame and the Java stack. */
    record Panicked(String report) implements Outcome {}

    /** The kernel is still running, or the machine was stopped under it. */
    record Unfinished() implements Outcome {}
}
