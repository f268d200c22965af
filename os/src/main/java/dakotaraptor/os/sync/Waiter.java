package dakotaraptor.os.sync;

/** A task, as the things it waits for see it. */
public interface Waiter {
    /** Makes the blocked task ready. */
    void wakeUp();

    /** What reports call it, such as "thread 2". */
    String label();
}
