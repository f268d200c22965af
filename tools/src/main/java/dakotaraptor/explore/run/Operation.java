package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.os.syscall.Syscall;
import org.jspecify.annotations.Nullable;

/**
 * A use of a lock or its kin, whether by a library call or by one of the book's system calls.
 *
 * @param object the target that it is on
 * @param mutex that of the mutex which it takes, gives up, or both; or {@link Strand#NOTHING}
 */
record Operation(Kind kind, long object, long mutex) {
    enum Kind {
        LOCK,
        /** It may also wait for a while. */
        TRYLOCK,
        UNLOCK,
        /** On a condition. */
        WAIT,
        /** It changes nothing if it fails. */
        TRY,
        /** It changes nothing. */
        LOOK,
        OTHER
    }

    /** Whether all that other threads can notice of the routine follows from its name and arguments. */
    static boolean isUnderstood(Routine routine) {
        return routine == Routine.THREAD_EXIT
                || routine == Routine.KERNEL_THREAD
                || (routine.family() != Routine.Family.PLAIN && routine != Routine.ATOMIC);
    }

    /** Null unless it is one of POSIX's calls on an object. */
    static @Nullable Operation of(Call call, Strand strand, Stage stage) {
        Routine routine = call.routine();
        if (routine == Routine.THREAD_TRYJOIN) {
            return new Operation(Kind.TRY, Stage.ENDINGS, Strand.NOTHING);
        }
        Kind kind = switch (routine) {
            case MUTEX_LOCK, SPIN_LOCK -> Kind.LOCK;
            case MUTEX_TRYLOCK, MUTEX_TIMEDLOCK, SPIN_TRYLOCK -> Kind.TRYLOCK;
            case MUTEX_UNLOCK, SPIN_UNLOCK -> Kind.UNLOCK;
            case COND_WAIT, COND_TIMEDWAIT -> Kind.WAIT;
            case SEM_TRYWAIT, RWLOCK_TRYRDLOCK, RWLOCK_TRYWRLOCK -> Kind.TRY;
            case SEM_GETVALUE -> Kind.LOOK;
            case THREAD_CREATE, THREAD_JOIN, THREAD_DETACH, ATOMIC -> null;
            default -> routine.family() == Routine.Family.SYNC ? Kind.OTHER : null;
        };
        if (kind == null) {
            return null;
        }
        long second = kind == Kind.WAIT ? stage.nameOf(strand, call.argument(1)) : Strand.NOTHING;
        return on(kind, stage.nameOf(strand, call.argument(0)), second);
    }

    /** Null unless it is one of the book's calls on an object, or a poll for a thread or a process. */
    static @Nullable Operation of(Syscall call, Strand strand, long first, long second) {
        int space = strand.memory.number();
        long mutex = Hash.of(space, Syscall.MUTEX_CREATE.number(), call == Syscall.CONDVAR_WAIT ? second : first);
        long semaphore = Hash.of(space, Syscall.SEMAPHORE_CREATE.number(), first);
        long condvar = Hash.of(space, Syscall.CONDVAR_CREATE.number(), first);
        return switch (call) {
            case MUTEX_LOCK -> on(Kind.LOCK, mutex, mutex);
            case MUTEX_TRYLOCK -> on(Kind.TRYLOCK, mutex, mutex);
            case MUTEX_UNLOCK -> on(Kind.UNLOCK, mutex, mutex);
            case SEMAPHORE_UP, SEMAPHORE_DOWN -> on(Kind.OTHER, semaphore, Strand.NOTHING);
            case SEMAPHORE_TRYDOWN -> on(Kind.TRY, semaphore, Strand.NOTHING);
            case CONDVAR_WAIT -> on(Kind.WAIT, condvar, mutex);
            case CONDVAR_SIGNAL, CONDVAR_BROADCAST -> on(Kind.OTHER, condvar, Strand.NOTHING);
            case WAITTID -> on(Kind.TRY, Stage.ENDINGS, Strand.NOTHING);
            case WAITPID -> on(Kind.TRY, Stage.KERNEL, Strand.NOTHING);
            default -> null;
        };
    }

    private static Operation on(Kind kind, long object, long second) {
        boolean isMutex = kind == Kind.LOCK || kind == Kind.TRYLOCK || kind == Kind.UNLOCK;
        return new Operation(kind, object, isMutex ? object : second);
    }

    /** Whether a loop that only waits might make it again and again. */
    boolean mayBePolling() {
        return kind != Kind.WAIT && kind != Kind.OTHER;
    }
}
