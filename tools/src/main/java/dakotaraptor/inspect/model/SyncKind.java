package dakotaraptor.inspect.model;

import dakotaraptor.os.syscall.Syscall;
import org.jspecify.annotations.Nullable;

/** The kinds of object that the book's kernel keeps for a process. Each counts its own ids. */
public enum SyncKind {
    MUTEX("mutex"),
    SEMAPHORE("semaphore"),
    CONDVAR("condition variable");

    private final String noun;

    SyncKind(String noun) {
        this.noun = noun;
    }

    public String noun() {
        return noun;
    }

    /** The kind that the call makes, if any. */
    public static @Nullable SyncKind madeBy(Syscall call) {
        return switch (call) {
            case MUTEX_CREATE -> MUTEX;
            case SEMAPHORE_CREATE -> SEMAPHORE;
            case CONDVAR_CREATE -> CONDVAR;
            default -> null;
        };
    }

    /** The kind whose id is the call's first argument, if any. */
    public static @Nullable SyncKind usedBy(Syscall call) {
        return switch (call) {
            case MUTEX_LOCK, MUTEX_TRYLOCK, MUTEX_UNLOCK -> MUTEX;
            case SEMAPHORE_UP, SEMAPHORE_DOWN, SEMAPHORE_TRYDOWN -> SEMAPHORE;
            case CONDVAR_WAIT, CONDVAR_SIGNAL, CONDVAR_BROADCAST -> CONDVAR;
            default -> null;
        };
    }
}
