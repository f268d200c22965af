package dakotaraptor.os.task;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.vm.elf.ElfFile;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes every event on to several watchers. */
record Broadcast(List<KernelEvents> watchers) implements KernelEvents {
    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        watchers.forEach(watcher -> watcher.programLoaded(process, elf));
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        watchers.forEach(watcher -> watcher.taskCreated(task, creator));
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        watchers.forEach(watcher -> watcher.switchedIn(task));
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        watchers.forEach(watcher -> watcher.switchedOut(task, preempted));
    }

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        watchers.forEach(watcher -> watcher.woken(task, blocker));
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        watchers.forEach(watcher -> watcher.syscallEntered(task, number));
    }

    @Override
    public void syscallFailed(TaskControlBlock task, String reason) {
        watchers.forEach(watcher -> watcher.syscallFailed(task, reason));
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        watchers.forEach(watcher -> watcher.syscallReturned(task, result));
    }

    @Override
    public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
        watchers.forEach(watcher -> watcher.trapped(task, scause, stval));
    }

    @Override
    public void signalled(TaskControlBlock task, int number) {
        watchers.forEach(watcher -> watcher.signalled(task, number));
    }

    @Override
    public void faulted(TaskControlBlock task, Signal signal) {
        watchers.forEach(watcher -> watcher.faulted(task, signal));
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        watchers.forEach(watcher -> watcher.taskExited(task));
    }

    @Override
    public void processExited(ProcessControlBlock process) {
        watchers.forEach(watcher -> watcher.processExited(process));
    }

    @Override
    public void deadlocked(ProcessControlBlock process) {
        watchers.forEach(watcher -> watcher.deadlocked(process));
    }
}
