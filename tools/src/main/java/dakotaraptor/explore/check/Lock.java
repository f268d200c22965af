package dakotaraptor.explore.check;

import dakotaraptor.inspect.model.CallStack;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.inspect.model.SyncKind;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A mutex, a read-write lock, a spin lock or a semaphore: POSIX's or the kernel's. */
final class Lock {
    /** Its address, or the kernel's id. */
    final long place;

    /** Null unless it is the kernel's. */
    final @Nullable SyncKind kernelKind;

    final boolean isSemaphore;
    final List<Hold> holds = new ArrayList<>(1);

    /** For each lock that was taken while this one was held, under which other locks that happened. */
    final Map<Lock, List<LockOrder.Edge>> before = new LinkedHashMap<>();

    /** How many threads can hold it at once. It is 0 for one that has been given up by a thread that did not. */
    long capacity = 1;

    /** Its memory has gone on to another use. */
    boolean retired;

    private String name = "";

    /** One thread's having it. A recursive mutex has several. */
    record Hold(Lock lock, Who who, CallStack taken, boolean shared) {}

    Lock(long place, @Nullable SyncKind kernelKind, boolean isSemaphore) {
        this.place = place;
        this.kernelKind = kernelKind;
        this.isSemaphore = isSemaphore;
    }

    /** It keeps its first name, since the pointer or the frame that gave it that may be gone later. */
    String name(Source source, TaskControlBlock user) {
        if (name.isEmpty()) {
            name = kernelKind == null ? source.lockAt(user, place) : source.nameOf(user, kernelKind, place);
            name = kernelKind != null && name.matches("\\d+") ? kernelKind.noun() + " " + name : name;
        }
        return name;
    }

    /** The latest hold of the thread's, if any. */
    @Nullable
    Hold holdOf(Who who) {
        for (int i = holds.size() - 1; i >= 0; i--) {
            if (holds.get(i).who() == who) {
                return holds.get(i);
            }
        }
        return null;
    }
}
