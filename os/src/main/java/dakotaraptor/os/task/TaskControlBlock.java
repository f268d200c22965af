package dakotaraptor.os.task;

import dakotaraptor.os.arch.TaskContext;
import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step.Continuation;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.os.sync.Waiter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A thread, the unit of scheduling. A user thread belongs to a process; a kernel thread has only its kernel stack.
 *
 * <p>A task is in one place at a time, which its status names: the scheduler's queue, the processor, or a blocker. It
 * keeps its kernel stack until it is waited for.
 */
public final class TaskControlBlock implements Waiter {
    private final TaskManager manager;
    private final @Nullable ProcessControlBlock process;
    private final KernelStack kstack;
    private final int tid;
    private final String kernelName;
    private final WaitQueue joiners = new WaitQueue(Blocker.WokenBy.SIBLING, () -> label() + " to exit");

    private @Nullable TaskUserRes res;
    private @Nullable TrapContext trapCx;
    private int exitCode;

    /** The file of a read or write under way, which stays open although a sibling may close its descriptor. */
    private @Nullable File fileInUse;

    // The scheduling state, which TaskManager and Processor keep.
    TaskStatus status = TaskStatus.READY;
    TaskContext taskCx;
    long queuedAt;
    long runs;
    int timeSlice;
    boolean needResched;

    @Nullable
    Blocker blocker;

    @Nullable
    Continuation continuation;

    /** A user thread, which takes over {@code kstack}. */
    TaskControlBlock(
            TaskManager manager, KernelStack kstack, TaskContext taskCx, ProcessControlBlock process, int tid) {
        this(manager, kstack, taskCx, process, tid, "");
    }

    /** A kernel thread, which takes over {@code kstack}. */
    TaskControlBlock(TaskManager manager, KernelStack kstack, TaskContext taskCx, String name, int number) {
        this(manager, kstack, taskCx, null, number, name);
    }

    private TaskControlBlock(
            TaskManager manager,
            KernelStack kstack,
            TaskContext taskCx,
            @Nullable ProcessControlBlock process,
            int tid,
            String kernelName) {
        this.manager = manager;
        this.kstack = kstack;
        this.taskCx = taskCx;
        this.process = process;
        this.tid = tid;
        this.kernelName = kernelName;
    }

    public boolean isKernelThread() {
        return process == null;
    }

    /** The process of a user thread. */
    public ProcessControlBlock process() {
        return Objects.requireNonNull(process, "a kernel thread has no process");
    }

    public Abi abi() {
        return process == null ? Abi.BOOK : process.abi();
    }

    /** The TID. Kernel threads count theirs among themselves. */
    public int tid() {
        return tid;
    }

    /** A kernel thread's name, or the program's. */
    public String name() {
        return process == null ? kernelName : process.name();
    }

    public KernelStack kstack() {
        return kstack;
    }

    /** The resources of a user thread that has not exited. */
    public TaskUserRes res() {
        return Objects.requireNonNull(res, "the thread has no user resources");
    }

    /** The registers of a user thread that has not exited. They are current whenever it is not in user mode. */
    public TrapContext trapCx() {
        return Objects.requireNonNull(trapCx, "the thread has no trap context");
    }

    /** Where {@code __switch} left the task, while it is not running. */
    public TaskContext taskCx() {
        return taskCx;
    }

    public TaskStatus status() {
        return status;
    }

    public boolean hasExited() {
        return status == TaskStatus.EXITED;
    }

    public int exitCode() {
        return exitCode;
    }

    /** A number that puts ready and blocked tasks in the order they joined their queues. */
    public long queuedAt() {
        return queuedAt;
    }

    /** How many times it has been given the processor. */
    public long runs() {
        return runs;
    }

    /** The ticks left before the timer preempts it. */
    public int timeSlice() {
        return timeSlice;
    }

    public boolean needResched() {
        return needResched;
    }

    /** Makes the running task give up the processor at its next return from a trap. */
    public void requestResched() {
        needResched = true;
    }

    /** What it waits for, if it is blocked. */
    public @Nullable Blocker blocker() {
        return blocker;
    }

    /** Where its siblings wait for it to exit. */
    public Blocker joiners() {
        return joiners;
    }

    /** Takes what the task had left to do when it was switched away. */
    public Continuation takeContinuation() {
        Continuation next = Objects.requireNonNull(continuation, "the task has nothing to resume");
        continuation = null;
        return next;
    }

    public @Nullable File fileInUse() {
        return fileInUse;
    }

    /** Keeps {@code file} open until {@link #releaseFile}, or until the thread dies. */
    public File useFile(File file) {
        fileInUse = file.share();
        return file;
    }

    public void releaseFile() {
        if (fileInUse != null) {
            fileInUse.close();
            fileInUse = null;
        }
    }

    /** Wakes the task although what it waits for has not happened, and returns whether it was blocked. */
    public boolean interrupt() {
        if (blocker == null) {
            return false;
        }
        blocker.remove(this);
        wakeUp();
        return true;
    }

    /** Has the task go on with {@code instead}, if it is in the middle of a system call. */
    public void abandonCall(Continuation instead) {
        if (continuation != null) {
            continuation = instead;
            interrupt();
            releaseFile();
        }
    }

    /** Tells the watchers of a signal for this thread. */
    public void signalled(int number) {
        manager.events.signalled(this, number);
    }

    @Override
    public void wakeUp() {
        manager.wakeupTask(this);
    }

    @Override
    public String label() {
        return process == null ? "kernel thread " + kernelName : "thread " + tid + (hasExited() ? " (exited)" : "");
    }

    /** Says which task of the whole system this is, such as "thread 1 of process 3 (threads)". */
    @Override
    public String toString() {
        return process == null ? label() : "thread " + tid + " of " + process;
    }

    /** Gives a user thread its place in an address space: a first one, or another at {@code exec}. */
    void moveInto(TaskUserRes newRes, TrapContext newTrapCx) {
        res = newRes;
        trapCx = newTrapCx;
    }

    /** Ends the task, wherever it is. The caller frees its user resources: a dying process frees them all at once. */
    void exit(int code) {
        manager.removeTask(this);
        status = TaskStatus.EXITED;
        exitCode = code;
        continuation = null;
        res = null;
        trapCx = null;
        manager.events.taskExited(this);
    }

    /** Lets go of what other tasks may be waiting for. It follows {@link #exit}, once no dying sibling can be woken. */
    void wakeDependants() {
        releaseFile();
        joiners.wakeAll();
    }
}
