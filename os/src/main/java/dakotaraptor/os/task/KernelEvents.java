package dakotaraptor.os.task;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.vm.elf.ElfFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the kernel tells the tools that watch it: logs, traces, the debugger and the explorer. Each method is called on
 * the machine's thread, in the middle of the kernel's work. A watcher may look at anything, and may change nothing
 * except through {@link TaskControlBlock#requestResched}.
 */
public interface KernelEvents {
    /** Nobody watches. */
    KernelEvents NONE = new KernelEvents() {};

    /** The process has begun a program: its first, or another through {@code exec}. Forked children inherit it. */
    default void programLoaded(ProcessControlBlock process, ElfFile elf) {}

    /** The task is about to be ready for the first time. Its creator called {@code fork} or {@code thread_create}. */
    default void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {}

    /** The task gets the processor. */
    default void switchedIn(TaskControlBlock task) {}

    /** The task gives up the processor, and its status says why. A ready one was preempted or else yielded. */
    default void switchedOut(TaskControlBlock task, boolean preempted) {}

    /** The task is ready again after waiting in {@code blocker}. */
    default void woken(TaskControlBlock task, Blocker blocker) {}

    /** The thread makes a system call, whose arguments are in its trap context. */
    default void syscallEntered(TaskControlBlock task, long number) {}

    /** The call is about to fail, for this reason. */
    default void syscallFailed(TaskControlBlock task, String reason) {}

    /** The call returns. The trap context still holds its arguments, except after {@code exec}. */
    default void syscallReturned(TaskControlBlock task, long result) {}

    /** The hart has trapped, for anything but a system call. There is no task while it idles. */
    default void trapped(@Nullable TaskControlBlock task, long scause, long stval) {}

    /** A signal that does not end the process at once is now pending for the thread. */
    default void signalled(TaskControlBlock task, int number) {}

    /** The process is about to die of a signal that this thread caused or sent itself. Its memory is still there. */
    default void faulted(TaskControlBlock task, Signal signal) {}

    /** The task has ended, by itself or with its process, and has no trap context any more. */
    default void taskExited(TaskControlBlock task) {}

    /** The process has ended, after all its threads. */
    default void processExited(ProcessControlBlock process) {}

    /** No thread of the process can ever wake. */
    default void deadlocked(ProcessControlBlock process) {}

    /** Tells each of the watchers everything, in their order. */
    static KernelEvents toAll(List<KernelEvents> watchers) {
        if (watchers.size() <= 1) {
            return watchers.isEmpty() ? NONE : watchers.get(0);
        }
        return new Broadcast(watchers.get(0), toAll(watchers.subList(1, watchers.size())));
    }
}
