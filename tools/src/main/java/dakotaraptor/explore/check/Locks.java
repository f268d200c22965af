package dakotaraptor.explore.check;

import dakotaraptor.debuginfo.Range;
import dakotaraptor.inspect.model.SyncKind;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The locks of one process. */
final class Locks {
    private static final int LOCK_BYTES = 256;

    private final Allowance.Share share;

    /** By their addresses. The kernel's have negative keys. */
    private final NavigableMap<Long, Lock> locks = new TreeMap<>();

    private boolean complete = true;

    Locks(Allowance.Share share) {
        this.share = share;
    }

    /** A forked child has locks that were taken in its parent. */
    void mayHaveMissedSome() {
        complete = false;
    }

    /** Whether a lock that is not {@link #known} has never been taken. */
    boolean isComplete() {
        return complete;
    }

    boolean known(long address) {
        return locks.containsKey(address);
    }

    /** The lock at an address or, with a kind, the kernel's of that id. With no room it is a new one each time. */
    Lock at(long place, @Nullable SyncKind kernelKind, boolean isSemaphore) {
        long key = kernelKind == null ? place : ~(2 * place + (isSemaphore ? 1 : 0));
        Lock lock = locks.get(key);
        if (lock == null) {
            lock = new Lock(place, kernelKind, isSemaphore);
            lock.capacity = isSemaphore ? 0 : 1;
            if (share.take(LOCK_BYTES)) {
                locks.put(key, lock);
            } else {
                lock.retired = true;
                complete = false;
            }
        }
        return lock;
    }

    /** Their share is not given back, since the order of the other locks may still lead to them. */
    void forget(Range memory) {
        if (!locks.isEmpty() && memory.start() >= 0 && memory.start() < memory.end()) {
            Map<Long, Lock> gone = locks.subMap(memory.start(), memory.end());
            for (Lock lock : gone.values()) {
                lock.retired = true;
                lock.before.clear();
            }
            gone.clear();
        }
    }
}
