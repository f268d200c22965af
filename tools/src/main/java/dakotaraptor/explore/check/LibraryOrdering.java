package dakotaraptor.explore.check;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The order that POSIX's calls put threads in, by what the standard promises rather than by what one library happens to
 * do. A call releases as it is entered and acquires as it returns.
 */
final class LibraryOrdering implements Calls.Listener, KernelEvents {
    /** The calls whose first argument is not the address of an object. */
    private static final Set<Routine> WITHOUT_OBJECT =
            EnumSet.of(Routine.THREAD_CREATE, Routine.THREAD_JOIN, Routine.THREAD_TRYJOIN, Routine.THREAD_DETACH);

    /** The calls whose own atomics say best what they order. */
    private static final Set<Routine> BY_THEIR_ATOMICS =
            EnumSet.of(Routine.ONCE, Routine.GUARD_ACQUIRE, Routine.GUARD_RELEASE, Routine.ATOMIC);

    private static final int OBJECT_BYTES = 256;
    private static final int LINUX_EXIT = 93;
    private static final int EOWNERDEAD = 130;

    private final Scene scene;

    /** The round of a barrier that each thread has arrived for. */
    private final Map<TaskControlBlock, VectorClock> rounds = new HashMap<>();

    /** What one object has been released with. */
    static final class Clocks {
        private VectorClock all = new VectorClock();

        /** Readers of a read-write lock come before the next writer, but not before each other. */
        private final VectorClock readers = new VectorClock();

        private @Nullable Who writer;
    }

    LibraryOrdering(Scene scene) {
        this.scene = scene;
    }

    static boolean takesObject(Routine routine) {
        return !WITHOUT_OBJECT.contains(routine) && routine != Routine.ATOMIC;
    }

    /** A robust mutex is also taken when the call says that its owner has died. */
    static boolean succeeded(long result) {
        return (int) result == 0 || (int) result == EOWNERDEAD;
    }

    private static boolean isUnderstood(Routine routine) {
        return routine == Routine.STDIO
                || (routine.family() != Routine.Family.PLAIN && !BY_THEIR_ATOMICS.contains(routine));
    }

    @Override
    public void entered(TaskControlBlock task, Call call) {
        if (!isUnderstood(call.routine())) {
            return;
        }
        Timeline thread = scene.threadOf(task);
        thread.understoodCalls++;
        switch (call.routine()) {
            case MUTEX_UNLOCK, SPIN_UNLOCK, SEM_POST, COND_SIGNAL, COND_BROADCAST ->
                thread.release(object(thread, call, 0).all);
            case COND_WAIT, COND_TIMEDWAIT -> thread.release(object(thread, call, 1).all);
            case RWLOCK_UNLOCK -> {
                Clocks lock = object(thread, call, 0);
                thread.release(lock.writer == null ? lock.readers : lock.all);
                lock.writer = null;
            }
            case BARRIER_WAIT -> {
                VectorClock round = object(thread, call, 0).all;
                thread.release(round);
                rounds.put(task, round);
            }
            default -> {}
        }
    }

    @Override
    public void returned(TaskControlBlock task, Call call, long result) {
        if (!isUnderstood(call.routine())) {
            return;
        }
        Timeline thread = scene.threadOf(task);
        thread.understoodCalls = Math.max(0, thread.understoodCalls - 1);
        if (call.routine().waitsOnCondition()) {
            thread.acquire(object(thread, call, 1).all);
            thread.acquire(object(thread, call, 0).all);
        } else if (call.routine() == Routine.BARRIER_WAIT) {
            leaveBarrier(thread, object(thread, call, 0));
        } else if (succeeded(result)) {
            acquire(thread, call);
        }
    }

    private void acquire(Timeline thread, Call call) {
        switch (call.routine()) {
            case MUTEX_LOCK, MUTEX_TRYLOCK, MUTEX_TIMEDLOCK, SPIN_LOCK, SPIN_TRYLOCK, RWLOCK_RDLOCK, RWLOCK_TRYRDLOCK ->
                thread.acquire(object(thread, call, 0).all);
            case SEM_WAIT, SEM_TRYWAIT, SEM_TIMEDWAIT -> thread.acquire(object(thread, call, 0).all);
            case RWLOCK_WRLOCK, RWLOCK_TRYWRLOCK -> {
                Clocks lock = object(thread, call, 0);
                thread.acquire(lock.all);
                thread.acquire(lock.readers);
                lock.writer = thread.who;
            }
            case THREAD_JOIN, THREAD_TRYJOIN -> {
                Map.Entry<Long, VectorClock> ended = thread.space.ended.ceilingEntry(call.argument(0));
                if (ended != null && Source.isHandleOf(call.argument(0), ended.getKey())) {
                    thread.acquire(ended.getValue());
                }
            }
            default -> {}
        }
    }

    /** The first to leave ends the round, so that what it does next is not ordered before those who leave later. */
    private void leaveBarrier(Timeline thread, Clocks barrier) {
        VectorClock round = rounds.remove(thread.task);
        if (round != null) {
            thread.acquire(round);
            barrier.all = barrier.all == round ? new VectorClock() : barrier.all;
        }
    }

    /** The book's threads are joined through the kernel, and Linux's through a word that it clears. */
    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        if (number == LINUX_EXIT && task.abi() != Abi.BOOK) {
            Timeline thread = scene.threadOf(task);
            thread.space.ended.put(task.trapCx().x(Reg.TP), thread.clock);
        }
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        rounds.remove(task);
    }

    /** With no room for another object, what it orders can no longer be known. */
    private static Clocks object(Timeline thread, Call call, int argument) {
        ProcessShadow space = thread.space;
        Clocks clocks = space.libraryObjects.get(call.argument(argument));
        if (clocks == null) {
            clocks = new Clocks();
            if (space.share.take(OBJECT_BYTES + thread.clock.bytes())) {
                space.libraryObjects.put(call.argument(argument), clocks);
            } else {
                space.shadow.stop();
            }
        }
        return clocks;
    }
}
