package dakotaraptor.os.task;

/** The state of a task. */
public enum TaskStatus {
    READY,
    RUNNING,
    BLOCKED,
    /** It will never run again, and waits to be waited for. */
    EXITED
}
