package dakotaraptor.os.deadlock;

import dakotaraptor.os.fs.Console;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.ProcessTree;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * Finds the processes whose threads can never wake, and reports each once. The kernel asks when it is about to idle,
 * and now and then while it is busy.
 *
 * <p>Any thread may unlock a mutex, so a cycle of locks is no deadlock for certain until the whole process waits. And
 * any process may kill another, which closes its pipes and wakes its parent. So while some thread can still act, only a
 * process that waits for nothing outside itself is stuck. Once none can, they all are.
 */
public final class DeadlockDetector {
    private static final int MOST_THREADS_SHOWN = 16;

    private final ProcessTree processes;
    private final Console console;
    private final KernelEvents events;
    private final Waits waits;
    private final Set<ProcessControlBlock> reported = Collections.newSetFromMap(new WeakHashMap<>());

    public DeadlockDetector(ProcessTree processes, Console console, KernelEvents events, Standstill standstill) {
        this(processes, console, events, standstill.waits);
    }

    private DeadlockDetector(ProcessTree processes, Console console, KernelEvents events, Waits waits) {
        this.processes = processes;
        this.console = console;
        this.events = events;
        this.waits = waits;
    }

    /** @deprecated with no {@link Standstill} it sees only a machine in which every thread is blocked */
    @Deprecated
    public DeadlockDetector(ProcessTree processes, Console console, KernelEvents events) {
        this(processes, console, events, new Waits());
    }

    /** Reports what has got stuck since the last time, and returns whether every process now is. */
    public boolean check() {
        for (ProcessControlBlock suspect : waits.takeSuspects()) {
            if (waitsOnlyForItself(suspect)) {
                report(suspect);
            }
        }
        if (waits.anyIsForTheOutside()) {
            return false;
        }
        List<ProcessControlBlock> live = processes.live();
        if (live.isEmpty() || live.stream().anyMatch(this::canAct)) {
            return false;
        }
        // Ctrl-C would bring back a shell, from which the user could kill what a job in the background waits for.
        boolean shellCanReturn = processes.hasInitproc()
                && console.canReceive()
                && live.stream().anyMatch(ProcessControlBlock::isForeground);
        for (ProcessControlBlock process : live) {
            boolean certain = !shellCanReturn || process.isForeground() || waitsOnlyForItself(process);
            // One that only waits for a stuck child, as the shell does, is not the story.
            if (certain && !waitsOnlyForChildren(process)) {
                report(process);
            }
        }
        return true;
    }

    private boolean canAct(ProcessControlBlock process) {
        for (TaskControlBlock task : process.tasks()) {
            Blocker wait = waits.of(task);
            if (!task.hasExited() && (wait == null || Waits.isForTheOutside(wait))) {
                return true;
            }
        }
        WokenBy other = process.abi().alsoWokenBy();
        return other == WokenBy.TIME || other == WokenBy.INPUT;
    }

    private boolean waitsOnlyForItself(ProcessControlBlock process) {
        for (TaskControlBlock task : waits.threadsOf(process)) {
            Blocker wait = waits.of(task);
            WokenBy waker = wait == null ? null : wait.wokenBy();
            boolean ownPipe = waker == WokenBy.PIPE
                    && task.fileInUse() instanceof Pipe.End end
                    && holdsAlone(process, end.otherEnd());
            if (waker != WokenBy.SIBLING && waker != WokenBy.NOBODY && !ownPipe) {
                return false;
            }
        }
        return process.abi().alsoWokenBy() == WokenBy.NOBODY;
    }

    private static boolean holdsAlone(ProcessControlBlock process, File file) {
        return Collections.frequency(process.fdTable().files(), file) == file.references();
    }

    private boolean waitsOnlyForChildren(ProcessControlBlock process) {
        for (TaskControlBlock task : process.tasks()) {
            Blocker wait = waits.of(task);
            if (wait != null && wait.wokenBy() != WokenBy.CHILD) {
                return false;
            }
        }
        return true;
    }

    private void report(ProcessControlBlock process) {
        if (processes.hasLeftovers() || !reported.add(process)) {
            return;
        }
        events.deadlocked(process);
        console.println("[kernel] Deadlock in " + process + ": none of its threads can ever wake");
        int waiting = 0;
        for (TaskControlBlock task : process.tasks()) {
            Blocker wait = waits.of(task);
            if (wait != null && ++waiting <= MOST_THREADS_SHOWN) {
                processes.narrator().waiting(task, wait).forEach(line -> console.println("[kernel]   " + line));
            }
        }
        if (waiting > MOST_THREADS_SHOWN) {
            console.println("[kernel]   and " + (waiting - MOST_THREADS_SHOWN) + " more threads wait");
        }
    }
}
