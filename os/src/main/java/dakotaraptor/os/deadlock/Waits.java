package dakotaraptor.os.deadlock;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.collections.impl.bag.mutable.HashBag;
import org.jspecify.annotations.Nullable;

/** What the user threads wait for, kept up as that changes so that an idle need not visit them all. */
final class Waits {
    private final Map<ProcessControlBlock, Set<TaskControlBlock>> liveThreads = new HashMap<>();

    /** The threads that wait for the clock or the console, and their processes. */
    private final Set<TaskControlBlock> expectant = new HashSet<>();

    private final HashBag<ProcessControlBlock> expecting = new HashBag<>();

    /** The processes in which a thread has blocked, exited or stood still: no other can have got stuck. */
    private final Set<ProcessControlBlock> changed = new LinkedHashSet<>();

    /** One that is among those already. */
    private @Nullable ProcessControlBlock lastToBlock;

    /** What the ready threads poll for, during a standstill. */
    private Map<TaskControlBlock, Blocker> polls = Map.of();

    static boolean isForTheOutside(Blocker wait) {
        return wait.wokenBy() == WokenBy.TIME || wait.wokenBy() == WokenBy.INPUT;
    }

    void created(TaskControlBlock task) {
        if (!task.isKernelThread()) {
            liveThreads
                    .computeIfAbsent(task.process(), unused -> new LinkedHashSet<>())
                    .add(task);
        }
    }

    void blocked(TaskControlBlock task, Blocker blocker) {
        if (!task.isKernelThread()) {
            if (task.process() != lastToBlock) {
                lastToBlock = task.process();
                changed.add(lastToBlock);
            }
            if (isForTheOutside(blocker) && expectant.add(task)) {
                expecting.add(task.process());
            }
        }
    }

    void woken(TaskControlBlock task) {
        if (!expectant.isEmpty() && expectant.remove(task)) {
            expecting.remove(task.process());
        }
    }

    void exited(TaskControlBlock task) {
        if (task.isKernelThread()) {
            return;
        }
        woken(task);
        Set<TaskControlBlock> threads = threadsOf(task.process());
        threads.remove(task);
        if (threads.isEmpty()) {
            liveThreads.remove(task.process());
            changed.remove(task.process());
            lastToBlock = null;
        } else {
            changed.add(task.process());
        }
    }

    void standStill(Map<TaskControlBlock, Blocker> proved) {
        polls = proved;
        proved.keySet().forEach(poller -> changed.add(poller.process()));
    }

    void moveOn() {
        if (standsStill()) {
            polls = Map.of();
        }
    }

    boolean standsStill() {
        return !polls.isEmpty();
    }

    @Nullable
    Blocker of(TaskControlBlock task) {
        Blocker wait = task.blocker() != null ? task.blocker() : polls.get(task);
        // A lone thread that only yields waits for nobody. That is an endless loop like any other.
        return wait == Poll.SIBLINGS && threadsOf(task.process()).size() == 1 ? null : wait;
    }

    Set<TaskControlBlock> threadsOf(ProcessControlBlock process) {
        return liveThreads.getOrDefault(process, Set.of());
    }

    boolean anyIsForTheOutside() {
        return !expectant.isEmpty();
    }

    /** The processes that may have got stuck since the last call. */
    List<ProcessControlBlock> takeSuspects() {
        List<ProcessControlBlock> suspects = new ArrayList<>(changed);
        // One at a time, since clearing would cost as much as the most that the set has ever held.
        suspects.forEach(changed::remove);
        lastToBlock = null;
        suspects.removeIf(expecting::contains);
        return suspects;
    }
}
