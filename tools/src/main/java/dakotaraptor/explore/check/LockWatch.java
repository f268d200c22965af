package dakotaraptor.explore.check;

import dakotaraptor.debuginfo.Range;
import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.explore.check.Lock.Hold;
import dakotaraptor.inspect.model.CallStack;
import dakotaraptor.inspect.model.SyncKind;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps track of who holds which lock, through POSIX's calls and through the book's. A semaphore counts as held from a
 * thread's down to its up, for as long as the program uses it only in that way.
 */
final class LockWatch implements Calls.Listener, KernelEvents {
    private static final int LINUX_EXIT_GROUP = 94;

    /** A thread that has more forgets the oldest: it is counting with a semaphore, or locking a whole table. */
    private static final int MOST_HOLDS = 1024;

    private final Scene scene;
    private final LockOrder order;

    LockWatch(Scene scene) {
        this.scene = scene;
        order = new LockOrder(scene);
    }

    @Override
    public void entered(TaskControlBlock task, Call call) {
        if (call.routine().family() != Routine.Family.SYNC) {
            return;
        }
        Timeline thread = scene.threadOf(task);
        long object = call.argument(0);
        switch (call.routine()) {
            case MUTEX_INIT, MUTEX_DESTROY, SEM_DESTROY -> thread.space.locks.forget(new Range(object, object + 1));
            case SEM_INIT -> {
                thread.space.locks.forget(new Range(object, object + 1));
                thread.space.locks.at(object, null, true).capacity = call.argument(2);
            }
            case MUTEX_UNLOCK -> unlockMutex(thread, call, object);
            case COND_WAIT, COND_TIMEDWAIT -> unlockMutex(thread, call, call.argument(1));
            case RWLOCK_UNLOCK -> release(thread, thread.space.locks.at(object, null, false));
            case SEM_POST -> release(thread, thread.space.locks.at(object, null, true));
            case SPIN_UNLOCK -> {
                if (thread.space.locks.known(object)) {
                    release(thread, thread.space.locks.at(object, null, false));
                }
            }
            default -> {}
        }
    }

    @Override
    public void returned(TaskControlBlock task, Call call, long result) {
        Routine routine = call.routine();
        if (routine.waitsOnCondition()) {
            take(task, call, call.argument(1), true);
        } else if (LibraryOrdering.succeeded(result)) {
            switch (routine) {
                case MUTEX_LOCK, SPIN_LOCK, RWLOCK_RDLOCK, RWLOCK_WRLOCK -> take(task, call, call.argument(0), true);
                case MUTEX_TRYLOCK, MUTEX_TIMEDLOCK, SPIN_TRYLOCK, RWLOCK_TRYRDLOCK, RWLOCK_TRYWRLOCK ->
                    take(task, call, call.argument(0), false);
                case SEM_WAIT, SEM_TRYWAIT, SEM_TIMEDWAIT -> {
                    Timeline thread = scene.threadOf(task);
                    Lock semaphore = thread.space.locks.at(call.argument(0), null, true);
                    if (semaphore.capacity > 0) {
                        take(thread, new Hold(semaphore, thread.who, scene.stackOf(thread, call), false), false);
                    }
                }
                default -> {}
            }
        }
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        boolean book = task.abi() == Abi.BOOK;
        Syscall call = book ? Syscall.of(number) : null;
        boolean ends = call == Syscall.EXIT_PROCESS || (call == Syscall.EXIT && task.tid() == 0);
        if (book ? ends : number == LINUX_EXIT_GROUP) {
            new LeftBehind(scene, scene.threadOf(task)).check();
        } else if (call == Syscall.MUTEX_UNLOCK || call == Syscall.SEMAPHORE_UP || call == Syscall.CONDVAR_WAIT) {
            Timeline thread = scene.threadOf(task);
            long id = task.trapCx().x(call == Syscall.CONDVAR_WAIT ? Reg.A1 : Reg.A0);
            if (thread.understoodCalls == 0 && Long.compareUnsigned(id, Limits.SYNC_OBJECTS_OF_A_KIND) < 0) {
                release(thread, kernelLock(thread, id, call == Syscall.SEMAPHORE_UP));
            }
        }
    }

    /** Where our library serves a POSIX call with the kernel's lock, that has been counted already. */
    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        Timeline thread = task.abi() == Abi.BOOK && result >= 0 ? scene.threads.get(task) : null;
        Syscall call = thread == null || thread.understoodCalls > 0 ? null : Ordering.callOf(task);
        if (thread == null || call == null) {
            return;
        }
        long first = task.trapCx().x(Reg.A0);
        switch (call) {
            case SEMAPHORE_CREATE -> kernelLock(thread, result, true).capacity = first;
            case MUTEX_LOCK, MUTEX_TRYLOCK ->
                take(thread, kernelLock(thread, first, false), call == Syscall.MUTEX_LOCK);
            case CONDVAR_WAIT -> take(thread, kernelLock(thread, task.trapCx().x(Reg.A1), false), true);
            case SEMAPHORE_DOWN, SEMAPHORE_TRYDOWN -> take(thread, kernelLock(thread, first, true), false);
            default -> {}
        }
    }

    static Lock kernelLock(Timeline thread, long id, boolean isSemaphore) {
        return thread.space.locks.at(id, isSemaphore ? SyncKind.SEMAPHORE : SyncKind.MUTEX, isSemaphore);
    }

    private void take(Timeline thread, Lock kernelLock, boolean waits) {
        if (kernelLock.capacity > 0) {
            CallStack where = scene.stackAt(thread, thread.task.trapCx().sepc() - Integer.BYTES);
            take(thread, new Hold(kernelLock, thread.who, where, false), waits);
        }
    }

    private void take(TaskControlBlock task, Call call, long address, boolean waits) {
        Timeline thread = scene.threadOf(task);
        boolean shared = call.routine() == Routine.RWLOCK_RDLOCK || call.routine() == Routine.RWLOCK_TRYRDLOCK;
        Lock lock = thread.space.locks.at(address, null, false);
        take(thread, new Hold(lock, thread.who, scene.stackOf(thread, call), shared), waits);
    }

    private void take(Timeline thread, Hold hold, boolean waits) {
        Lock lock = hold.lock();
        List<Hold> held = thread.who.held;
        if (waits && lock.capacity > 0 && lock.holdOf(thread.who) == null) {
            order.taken(thread, held, hold);
        }
        if (held.size() == MOST_HOLDS) {
            drop(held.get(0));
            thread.space.locks.mayHaveMissedSome();
        }
        if (!lock.retired) {
            held.add(hold);
            lock.holds.add(hold);
        }
    }

    /** A lock that passes from thread to thread is a signal, and has no place in the order. */
    private static void release(Timeline thread, Lock lock) {
        Hold own = lock.holdOf(thread.who);
        if (own != null) {
            drop(own);
        } else if (lock.isSemaphore || !lock.holds.isEmpty()) {
            lock.capacity = 0;
            lock.before.clear();
            List.copyOf(lock.holds).forEach(LockWatch::drop);
        }
    }

    private static void drop(Hold hold) {
        List<Hold> held = hold.who().held;
        held.remove(held.lastIndexOf(hold));
        hold.lock().holds.remove(hold);
    }

    private void unlockMutex(Timeline thread, Call call, long address) {
        Lock mutex = thread.space.locks.at(address, null, false);
        Hold other = mutex.holds.isEmpty() ? null : mutex.holds.get(0);
        if (mutex.holdOf(thread.who) == null && (other != null || thread.space.locks.isComplete())) {
            CallStack where = scene.stackOf(thread, call);
            scene.warn(Warning.Kind.UNLOCK, Races.lineOf(where), thread.space, () -> {
                String name = mutex.name(thread.space.source, thread.task);
                List<Warning.Act> acts = new ArrayList<>(List.of(thread.who.act("calls " + call.name(), where)));
                if (other != null) {
                    acts.add(other.who().act("holds it, having locked it", other.taken()));
                }
                String state = other == null ? ", which is not held," : ", which another thread holds,";
                return new Scene.Words(name, "unlock of mutex " + name + state, acts);
            });
        }
        release(thread, mutex);
    }
}
