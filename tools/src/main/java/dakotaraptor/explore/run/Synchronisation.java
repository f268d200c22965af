package dakotaraptor.explore.run;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.Abi;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Follows the {@link Operation}s of a run: who holds each mutex, who waits on each condition, and who has ended. The
 * library and the kernel do the real work, so a mistake here can cost a search time, but cannot make a run impossible.
 */
final class Synchronisation {
    private final Stage stage;
    private final LongObjectHashMap<Lock> locks = new LongObjectHashMap<>();
    private final LongObjectHashMap<List<Strand>> waiters = new LongObjectHashMap<>();
    private final LongObjectHashMap<Strand> threadsByHandle = new LongObjectHashMap<>();

    /** One mutex. */
    static final class Lock {
        final long name;

        @Nullable
        Strand holder;

        private int depth;

        private Lock(long name) {
            this.name = name;
        }
    }

    Synchronisation(Stage stage) {
        this.stage = stage;
    }

    /** The mutex that the operation cannot go on without, if there is one. */
    @Nullable
    Lock neededBy(@Nullable Operation operation) {
        return operation != null && operation.kind() == Operation.Kind.LOCK ? lock(operation.mutex()) : null;
    }

    Lock lock(long name) {
        return locks.getIfAbsentPutWithKey(name, Lock::new);
    }

    /** Whom a thread that has blocked is waiting for, if that is known. */
    @Nullable
    Strand holderFor(Strand strand) {
        Operation operation = strand.operation;
        if (operation == null || operation.mutex() == Strand.NOTHING) {
            return strand.joining;
        }
        return operation.kind() == Operation.Kind.WAIT && !strand.isSignalled ? null : lock(operation.mutex()).holder;
    }

    void begin(Strand strand, Operation operation) {
        strand.operation = operation;
        strand.resumesOn = operation.object();
        stage.effects.uses(operation.object(), !changesNothingYet(operation));
        if (operation.kind() == Operation.Kind.WAIT) {
            strand.isSignalled = false;
            strand.resumesOn = Strand.NOTHING;
            waiters.getIfAbsentPut(operation.object(), ArrayList::new).add(strand);
            release(strand, lock(operation.mutex()));
            if (strand.task().abi() == Abi.BOOK) {
                strand.wanted = lock(operation.mutex()); // This kernel takes it again as soon as the thread runs.
            }
        }
        if (!operation.mayBePolling()) {
            stage.progress(strand);
        }
    }

    private static boolean changesNothingYet(Operation operation) {
        return switch (operation.kind()) {
            case TRYLOCK, LOOK -> true;
            case TRY -> operation.object() != Stage.ENDINGS;
            default -> false;
        };
    }

    void end(Strand strand, Operation operation, boolean succeeded) {
        strand.operation = null;
        strand.wanted = null;
        Operation.Kind kind = operation.kind();
        if (kind == Operation.Kind.WAIT) {
            waiters.get(operation.object()).remove(strand);
            acquire(strand, lock(operation.mutex()));
            stage.progress(strand);
        } else if (kind == Operation.Kind.LOOK || (!succeeded && kind != Operation.Kind.OTHER)) {
            strand.rounds.tried(operation.object());
            stage.livelocks.tried(operation.object());
        } else if (operation.mutex() == Strand.NOTHING) {
            stage.effects.uses(operation.object(), true);
            stage.progress(strand);
        } else if (kind == Operation.Kind.UNLOCK) {
            release(strand, lock(operation.mutex()));
        } else {
            acquire(strand, lock(operation.mutex()));
            if (kind == Operation.Kind.TRYLOCK) {
                strand.rounds.tried(operation.object());
            }
        }
    }

    private void acquire(Strand strand, Lock lock) {
        stage.effects.uses(lock.name, true);
        if (lock.holder != strand) {
            lock.holder = strand;
            lock.depth = 0;
            stage.effects.takes(lock.name);
        }
        lock.depth++;
        strand.rounds.locks(lock.name, 1);
        stage.livelocks.changed(lock.name);
    }

    private void release(Strand strand, Lock lock) {
        stage.effects.uses(lock.name, true);
        if (lock.holder != strand) {
            stage.progress(strand);
        }
        if (lock.holder != null && --lock.depth == 0) {
            lock.holder = null;
            stage.effects.frees(lock.name);
        }
        // A thread that waits in a loop would take the mutex again before those whom it has just woken can.
        strand.owed = strand.pauseUnderLock;
        strand.pauseUnderLock = Pause.STEP;
        strand.rounds.locks(lock.name, -1);
        stage.livelocks.changed(lock.name);
    }

    /** Before a signal: may send the condition's other waiters to the back of their queue, so that it wakes one. */
    void pickWaiter(Strand signaller, long condition) {
        List<Strand> all = waiters.get(condition);
        if (all == null || all.size() < 2) {
            return;
        }
        List<Strand> asleep = new ArrayList<>(all);
        asleep.removeIf(waiter -> waiter.isSignalled || waiter.task().blocker() == null);
        int chosen = stage.chooser.vary(signaller, Variation.WAKE_ORDER, 0, asleep.size(), true);
        if (chosen > 0) {
            stage.observer.varies(signaller, Variation.WAKE_ORDER, asleep.remove(chosen));
            for (Strand waiter : asleep) {
                Blocker queue = Objects.requireNonNull(waiter.task().blocker());
                queue.remove(waiter.task());
                queue.add(waiter.task());
            }
        }
    }

    /** From now on the program calls the thread by this {@code pthread_t} or TID. */
    void name(Strand strand, long handle) {
        threadsByHandle.put(Hash.of(strand.memory.number(), handle), strand);
    }

    /** To wait for a thread commutes with all that it does: either way, what follows comes after its end. */
    void beginJoin(Strand strand, long handle) {
        long name = Hash.of(strand.memory.number(), handle);
        strand.joining = threadsByHandle.get(name);
        strand.resumesOn = strand.joining == null ? Stage.ENDINGS : name;
        stage.effects.uses(strand.resumesOn, true);
        stage.progress(strand);
    }

    void endJoin(Strand strand, boolean succeeded) {
        Strand joined = strand.joining;
        if (joined != null && succeeded && joined.task().hasExited()) {
            stage.effects.follows(joined);
        }
        strand.joining = null;
    }
}
