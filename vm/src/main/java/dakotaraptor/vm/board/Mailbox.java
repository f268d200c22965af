package dakotaraptor.vm.board;

import dakotaraptor.vm.device.SerialLine;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * All that other threads may do to a machine: wake it, leave it a task, or tell it to halt. The machine's thread
 * collects these between instructions, and sleeps here when it has nothing to do.
 */
final class Mailbox {
    private final SerialLine console;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private volatile @Nullable Thread owner;
    private volatile @Nullable Halt halt;
    private volatile boolean news;

    Mailbox(SerialLine console) {
        this.console = console;
    }

    /** Makes the calling thread the machine's. */
    void claim() {
        owner = Thread.currentThread();
    }

    boolean isOwner() {
        return Thread.currentThread().equals(owner);
    }

    void wake() {
        news = true;
        LockSupport.unpark(owner);
    }

    void post(Runnable task) {
        tasks.add(task);
        wake();
    }

    /** The first reason given is the one that stands. */
    synchronized void halt(Halt reason) {
        if (halt == null) {
            halt = reason;
        }
        wake();
    }

    /** Why the machine must halt, if it must. An interrupt of its thread counts as a request to quit. */
    @Nullable
    Halt halt() {
        if (halt == null && Thread.currentThread().isInterrupted()) {
            halt(new Halt.Quit());
        }
        return halt;
    }

    boolean hasTasks() {
        return !tasks.isEmpty();
    }

    @Nullable
    Runnable nextTask() {
        return tasks.poll();
    }

    /** Delivers the guest's output and sleeps, for at most this long. Callers then look for what has changed. */
    void sleep(long nanos) {
        console.flush();
        if (!news && halt == null) {
            LockSupport.parkNanos(this, nanos);
        }
        news = false;
    }
}
