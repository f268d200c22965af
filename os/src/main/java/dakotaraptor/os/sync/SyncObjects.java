package dakotaraptor.os.sync;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.base.SlotTable;
import java.util.function.IntFunction;

/** The mutexes, semaphores and condition variables of one process. Each kind counts its ids from 0. */
public final class SyncObjects {
    private final Quota quota;
    private final SlotTable<Mutex> mutexes = new SlotTable<>("mutex");
    private final SlotTable<Semaphore> semaphores = new SlotTable<>("semaphore");
    private final SlotTable<Condvar> condvars = new SlotTable<>("condition variable");

    /** Makes empty tables, whose objects count against the system's {@code quota}. */
    public SyncObjects(Quota quota) {
        this.quota = quota;
    }

    public int createMutex(boolean blocking) throws Failure {
        return create(mutexes, id -> blocking ? new MutexBlocking(id) : new MutexSpin(id));
    }

    public int createSemaphore(long count) throws Failure {
        if (count < 0) {
            throw new Failure("a semaphore's count cannot be negative");
        }
        return create(semaphores, id -> new Semaphore(id, count));
    }

    public int createCondvar() throws Failure {
        return create(condvars, Condvar::new);
    }

    public Mutex mutex(long id) throws Failure {
        return mutexes.get(id);
    }

    public Semaphore semaphore(long id) throws Failure {
        return semaphores.get(id);
    }

    public Condvar condvar(long id) throws Failure {
        return condvars.get(id);
    }

    /** Destroys them all. No thread may be waiting. */
    public void clear() {
        quota.giveBack(mutexes.end() + semaphores.end() + condvars.end());
        mutexes.clear();
        semaphores.clear();
        condvars.clear();
    }

    private <T> int create(SlotTable<T> table, IntFunction<T> withId) throws Failure {
        int id = table.end();
        if (id == Limits.SYNC_OBJECTS_OF_A_KIND) {
            throw new Failure("too many synchronisation objects of one kind");
        }
        quota.take();
        table.put(id, withId.apply(id));
        return id;
    }
}
