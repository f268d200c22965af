package dakotaraptor.explore.check;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.check.Lock.Hold;
import dakotaraptor.inspect.model.CallStack;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * As a process ends, finds the threads that were deadlocked: they wait for each other in a circle, or for a mutex whose
 * holder has ended. One that waits for a condition, or for more work, is merely no longer needed.
 */
final class LeftBehind {
    private static final int MOST_SHOWN = 8;

    /** In glibc's {@code pthread_mutex_t}: where its type is, which is 0 for the ordinary one. */
    private static final int TYPE_OFFSET = 16;

    private final Scene scene;
    private final Timeline leaver;
    private final Source source;
    private final Map<Who, Want> wants = new LinkedHashMap<>();
    private final Map<Who, Timeline> alive = new HashMap<>();

    /** A thread waits for {@code awaited}: to let go of the lock, or with no lock to exit. */
    private record Want(Timeline thread, @Nullable Lock lock, Who awaited) {}

    LeftBehind(Scene scene, Timeline leaver) {
        this.scene = scene;
        this.leaver = leaver;
        source = leaver.space.source;
    }

    void check() {
        if (leaver.space.threads < 2) {
            return;
        }
        for (TaskControlBlock task : source.process().tasks()) {
            if (!task.hasExited()) {
                Timeline thread = scene.threadOf(task);
                alive.put(thread.who, thread);
                Want want = thread == leaver ? null : wantOf(thread);
                if (want != null) {
                    wants.put(thread.who, want);
                }
            }
        }
        List<Want> stuck =
                wants.values().stream().filter(this::isStuck).limit(MOST_SHOWN).toList();
        if (!stuck.isEmpty()) {
            warn(stuck);
        }
    }

    /** A semaphore may yet be raised by anyone, so only a circle of several says that it is used as a lock. */
    private boolean isStuck(Want start) {
        Lock lock = start.lock();
        boolean semaphore = lock != null && lock.isSemaphore;
        if (!alive.containsKey(start.awaited())) {
            return lock != null && !semaphore;
        }
        Want next = wants.get(start.awaited());
        if (start.equals(next)) {
            return lock != null && !semaphore && cannotBeLockedAgain(start.thread().task, lock);
        }
        for (int steps = 0; next != null && !next.equals(start) && steps < wants.size(); steps++) {
            next = wants.get(next.awaited());
        }
        return start.equals(next);
    }

    private boolean cannotBeLockedAgain(TaskControlBlock task, Lock lock) {
        boolean glibc = source.usesGlibc()
                && source.value(lock.place + TYPE_OFFSET, Integer.BYTES).orElse(1) == 0;
        return task.blocker() != null || task.abi() == Abi.BOOK || glibc;
    }

    private @Nullable Want wantOf(Timeline thread) {
        TaskControlBlock task = thread.task;
        Lock lock = lockWantedBy(thread);
        if (lock != null) {
            Hold hold = lock.capacity == 1 && !lock.holds.isEmpty() ? lock.holds.get(0) : null;
            return hold == null || hold.shared() ? null : new Want(thread, lock, hold.who());
        }
        Blocker blocker = task.blocker();
        TaskControlBlock joined =
                blocker == null ? null : source.waitOf(task, blocker).holder();
        boolean forGood = blocker != null && blocker.deadline() == Long.MAX_VALUE;
        return joined != null && forGood ? new Want(thread, null, scene.threadOf(joined).who) : null;
    }

    /** One that has been handed its lock, and has not run since, is still in its call: but then nobody holds that. */
    private @Nullable Lock lockWantedBy(Timeline thread) {
        TaskControlBlock task = thread.task;
        Call call = scene.calls.pending(task) != null ? scene.calls.pending(task) : scene.calls.innermost(task);
        if (call != null) {
            Lock lock = switch (call.routine()) {
                case MUTEX_LOCK, SPIN_LOCK, RWLOCK_RDLOCK, RWLOCK_WRLOCK ->
                    thread.space.locks.at(call.argument(0), null, false);
                case SEM_WAIT -> thread.space.locks.at(call.argument(0), null, true);
                default -> null;
            };
            if (lock != null || thread.understoodCalls > 0) {
                return lock;
            }
        }
        Syscall syscall = task.abi() == Abi.BOOK && task.blocker() != null ? Ordering.callOf(task) : null;
        return syscall == Syscall.MUTEX_LOCK || syscall == Syscall.SEMAPHORE_DOWN
                ? LockWatch.kernelLock(thread, task.trapCx().x(Reg.A0), syscall == Syscall.SEMAPHORE_DOWN)
                : null;
    }

    private void warn(List<Want> stuck) {
        String key = stuck.stream()
                .map(want -> Races.lineOf(source.stackOf(want.thread().task)))
                .sorted()
                .distinct()
                .collect(Collectors.joining(" "));
        scene.warn(Warning.Kind.LEFT_DEADLOCKED, key, leaver.space, () -> {
            List<String> names = new ArrayList<>();
            List<Warning.Act> acts = new ArrayList<>();
            for (Want want : stuck) {
                TaskControlBlock task = want.thread().task;
                String awaited = "thread " + want.awaited().tid;
                String what = awaited + " to exit";
                if (want.lock() != null) {
                    names.add(want.lock().name(source, task));
                    String holder = alive.containsKey(want.awaited()) ? awaited : "a thread that has ended";
                    what = names.get(names.size() - 1) + ", held by " + holder + ",";
                }
                CallStack where = source.stackOf(task);
                want.thread().who.start = source.startOf(task);
                acts.add(want.thread().who.act("waits for " + what, where));
            }
            return new Scene.Words(String.join(", ", names), "threads are in a deadlock when main returns", acts);
        });
    }
}
