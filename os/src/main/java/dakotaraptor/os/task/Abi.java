package dakotaraptor.os.task;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;

/**
 * What a process has for its kind of program. The book's programs need nothing of their own, so each default leaves
 * the matter to the book's kernel. A program of another kind gets one of these from its {@link UserProgram.Loader}.
 */
public interface Abi {
    Abi BOOK = new Abi() {};

    /** The process has taken this up, at its birth or at {@code exec}, and its main thread is about to run. */
    default void start(ProcessControlBlock process) {}

    /** Serves a system call, in the place of the book's {@code Syscalls}. */
    default Step syscall(TaskControlBlock task, long number) throws Failure {
        throw new Failure("no such system call");
    }

    /** What the thread's call returns, now that it has failed. */
    default long resultOf(TaskControlBlock task, Exception failure) {
        return -1;
    }

    /** Returns whether it has dealt with the thread's exception. */
    default boolean fault(TaskControlBlock task, long scause, long stval) {
        return false;
    }

    /** The thread is about to go on, unless this ends it. Returns whether its floating-point registers were changed. */
    default boolean returnToUser(TaskControlBlock task) {
        return false;
    }

    /** The thread has got the processor, or has given it up. */
    default void switched(TaskControlBlock task, boolean in) {}

    /** Returns whether the program handles, ignores or defers a signal from the console or from a book's program. */
    default boolean intercept(Signal signal) {
        return false;
    }

    /** Who could get the process going, other than by ending one of its waits: by a signal, say. */
    default WokenBy alsoWokenBy() {
        return WokenBy.NOBODY;
    }

    /** If the call that now returns was a poll, whether it was for a sibling or a child. */
    default WokenBy polledFor(TaskControlBlock task, long result) {
        return WokenBy.NOBODY;
    }

    default void childExited(ProcessControlBlock child) {}

    /** The program is over, by exit or, with the code 0, by {@code exec}. Its memory is still there. */
    default void stop(int code) {}
}
