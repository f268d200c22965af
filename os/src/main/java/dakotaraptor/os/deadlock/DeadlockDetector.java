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
import dakotaraptor.vm.elf.Symbols;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds the processes that are stuck, and reports each once. The kernel asks when it is about to idle, and now and
 * then while it is busy.
 *
 * <p>A process is alive if one of its threads is ready or waits for the clock or the console, or if it waits for a
 * child or a pipe's other end and that belongs to a process which is alive. The rest can only be killed. Any thread
 * may unlock a mutex, so a cycle of locks is not a deadlock for certain until the whole process waits.
 */
public final class DeadlockDetector {
    private static final int MOST_THREADS_SHOWN = 16;

    private final ProcessTree processes;
    private final Console console;
    private final KernelEvents events;
    private Set<ProcessControlBlock> reported = Set.of();

    public DeadlockDetector(ProcessTree processes, Console console, KernelEvents events) {
        this.processes = processes;
        this.console = console;
        this.events = events;
    }

    /** Reports what has got stuck since the last time, and returns whether every process now is. */
    public boolean check() {
        Set<ProcessControlBlock> stuck = new LinkedHashSet<>();
        Deque<ProcessControlBlock> alive = new ArrayDeque<>();
        for (ProcessControlBlock process : processes.all()) {
            if (!process.isZombie()) {
                (needsNoOtherProcess(process) ? alive : stuck).add(process);
            }
        }
        boolean anyAlive = !alive.isEmpty();
        Map<File, List<ProcessControlBlock>> waitingFor = pipeWaiters(stuck);
        while (!alive.isEmpty() && !stuck.isEmpty()) {
            for (ProcessControlBlock dependant : dependantsOf(alive.remove(), waitingFor)) {
                if (stuck.remove(dependant)) {
                    alive.add(dependant);
                }
            }
        }
        for (ProcessControlBlock process : stuck) {
            // One that only waits for a stuck child, as the shell does, is not the story.
            if (!reported.contains(process) && !waitsOnlyForChildren(process)) {
                report(process);
            }
        }
        reported = stuck;
        return !anyAlive && !stuck.isEmpty();
    }

    private static boolean needsNoOtherProcess(ProcessControlBlock process) {
        for (TaskControlBlock task : process.tasks()) {
            if (!task.hasExited()
                    && (task.blocker() == null || waitsFor(task, WokenBy.TIME) || waitsFor(task, WokenBy.INPUT))) {
                return true;
            }
        }
        return false;
    }

    /** For each end of a pipe, the processes that wait for it to be used or closed. */
    private static Map<File, List<ProcessControlBlock>> pipeWaiters(Set<ProcessControlBlock> candidates) {
        Map<File, List<ProcessControlBlock>> waiters = new HashMap<>();
        for (ProcessControlBlock process : candidates) {
            for (TaskControlBlock task : process.tasks()) {
                if (task.fileInUse() instanceof Pipe.End end) {
                    waiters.computeIfAbsent(end.otherEnd(), unused -> new ArrayList<>())
                            .add(process);
                }
            }
        }
        return waiters;
    }

    /** The processes that this one could wake. */
    private static List<ProcessControlBlock> dependantsOf(
            ProcessControlBlock process, Map<File, List<ProcessControlBlock>> waitingFor) {
        List<ProcessControlBlock> dependants = new ArrayList<>();
        ProcessControlBlock parent = process.parent();
        if (parent != null && waitsForAChild(parent)) {
            dependants.add(parent);
        }
        if (!waitingFor.isEmpty()) {
            List<File> held = process.fdTable().files();
            for (TaskControlBlock task : process.tasks()) {
                File inUse = task.fileInUse();
                if (inUse != null) {
                    held.add(inUse);
                }
            }
            for (File file : held) {
                List<ProcessControlBlock> waiters = waitingFor.remove(file);
                if (waiters != null) {
                    dependants.addAll(waiters);
                }
            }
        }
        return dependants;
    }

    private static boolean waitsForAChild(ProcessControlBlock process) {
        for (TaskControlBlock task : process.tasks()) {
            if (waitsFor(task, WokenBy.CHILD)) {
                return true;
            }
        }
        return false;
    }

    private static boolean waitsOnlyForChildren(ProcessControlBlock process) {
        return process.tasks().stream().allMatch(task -> task.hasExited() || waitsFor(task, WokenBy.CHILD));
    }

    private static boolean waitsFor(TaskControlBlock task, WokenBy waker) {
        Blocker blocker = task.blocker();
        return blocker != null && blocker.wokenBy() == waker;
    }

    private void report(ProcessControlBlock process) {
        events.deadlocked(process);
        console.println("[kernel] Deadlock in " + process + ": none of its threads can ever wake");
        Symbols symbols = process.executable().symbols();
        int waiting = 0;
        for (TaskControlBlock task : process.tasks()) {
            Blocker blocker = task.blocker();
            if (blocker != null && ++waiting <= MOST_THREADS_SHOWN) {
                String where = symbols.describe(task.trapCx().sepc());
                console.println("[kernel]   " + task.label() + " at " + where + " waits for " + blocker.describe());
            }
        }
        if (waiting > MOST_THREADS_SHOWN) {
            console.println("[kernel]   and " + (waiting - MOST_THREADS_SHOWN) + " more threads wait");
        }
    }
}
