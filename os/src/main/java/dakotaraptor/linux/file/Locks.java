package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EAGAIN;
import static dakotaraptor.linux.abi.Errno.ENOLCK;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The advisory locks on all files. Those of {@code flock} and those of {@code fcntl} take no notice of each other. */
final class Locks {
    /** What a lock allows its owner, numbered as in {@code struct flock}. */
    enum Kind {
        SHARED,
        EXCLUSIVE,
        UNLOCKED
    }

    /**
     * A lock on the bytes from {@code first} to {@code last}. Those of {@code flock} are on the byte -1.
     *
     * @param owner a process, or an open file
     */
    record Lock(Object owner, Kind kind, long first, long last) {
        boolean overlaps(Lock other) {
            return first <= other.last && other.first <= last;
        }

        boolean touches(Lock other) {
            return first - 1 <= other.last && other.first - 1 <= last && (first < 0) == (other.first < 0);
        }
    }

    private final Map<Node.Id, List<Lock>> locks = new LinkedHashMap<>();
    private final WaitQueue waiters = new WaitQueue(WokenBy.PROCESS, () -> "a lock on a file");
    private int count;

    /** Another's lock that stands in the way, or null. */
    @Nullable
    Lock conflict(Node.Id file, Lock wanted) {
        for (Lock held : locks.getOrDefault(file, List.of())) {
            boolean excludes = held.kind == Kind.EXCLUSIVE || wanted.kind == Kind.EXCLUSIVE;
            if (wanted.kind != Kind.UNLOCKED && excludes && !held.owner.equals(wanted.owner) && held.overlaps(wanted)) {
                return held;
            }
        }
        return null;
    }

    /** Puts a lock in the place of its owner's others on those bytes. */
    Step set(Node.Id file, Lock wanted, boolean mayWait) throws Failure {
        if (conflict(file, wanted) != null) {
            EAGAIN.when(!mayWait, "another holds a lock");
            return Step.block(waiters, () -> set(file, wanted, true));
        }
        List<Lock> before = locks.getOrDefault(file, List.of());
        List<Lock> after = new ArrayList<>();
        Lock joined = wanted;
        for (Lock held : before) {
            if (!held.owner.equals(wanted.owner) || !held.touches(wanted)) {
                after.add(held);
            } else if (held.kind == wanted.kind) {
                long first = Math.min(joined.first, held.first);
                joined = new Lock(held.owner, held.kind, first, Math.max(joined.last, held.last));
            } else {
                if (held.first < wanted.first) {
                    after.add(new Lock(held.owner, held.kind, held.first, wanted.first - 1));
                }
                if (held.last > wanted.last) {
                    after.add(new Lock(held.owner, held.kind, wanted.last + 1, held.last));
                }
            }
        }
        if (wanted.kind != Kind.UNLOCKED) {
            after.add(joined);
        }
        ENOLCK.when(count + after.size() - before.size() > FileLimits.LOCKS, "too many locks");
        replace(file, after);
        return Step.OK;
    }

    void releaseAll(Object owner) {
        for (Node.Id file : List.copyOf(locks.keySet())) {
            releaseAll(owner, file);
        }
    }

    void releaseAll(Object owner, Node.Id file) {
        List<Lock> left = new ArrayList<>(count == 0 ? List.of() : locks.getOrDefault(file, List.of()));
        if (left.removeIf(lock -> lock.owner.equals(owner))) {
            replace(file, left);
        }
    }

    private void replace(Node.Id file, List<Lock> after) {
        List<Lock> before = after.isEmpty() ? locks.remove(file) : locks.put(file, after);
        count += after.size() - (before == null ? 0 : before.size());
        waiters.wakeAll();
    }
}
