package dakotaraptor.os.task;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.vm.elf.ElfFile;
import org.jspecify.annotations.Nullable;

/** Passes every event on to two watchers, of which the second may stand for more. */
record Broadcast(KernelEvents first, KernelEvents rest) implements KernelEvents {
    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        first.programLoaded(process, elf);
        rest.programLoaded(process, elf);
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        first.taskCreated(task, creator);
        rest.taskCreated(task, creator);
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        first.switchedIn(task);
        rest.switchedIn(task);
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        first.switchedOut(task, preempted);
        rest.switchedOut(task, preempted);
    }

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        first.woken(task, blocker);
        rest.woken(task, blocker);
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        first.syscallEntered(task, number);
        rest.syscallEntered(task, number);
    }

    @Override
    public void syscallFailed(TaskControlBlock task, String reason) {
        first.syscallFailed(task, reason);
        rest.syscallFailed(task, reason);
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        first.syscallReturned(task, result);
        rest.syscallReturned(task, result);
    }

    @Override
    public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
        first.trapped(task, scause, stval);
        rest.trapped(task, scause, stval);
    }

    @Override
    public void signalled(TaskControlBlock task, int number) {
        first.signalled(task, number);
        rest.signalled(task, number);
    }

    @Override
    public void faulted(TaskControlBlock task, Signal signal) {
        first.faulted(task, signal);
        rest.faulted(task, signal);
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        first.taskExited(task);
        rest.taskExited(task);
    }

    @Override
    public void processExited(ProcessControlBlock process) {
        first.processExited(process);
        rest.processExited(process);
    }

    @Override
    public void deadlocked(ProcessControlBlock process) {
        first.deadlocked(process);
        rest.deadlocked(process);
    }
}
