package dakotaraptor.os.base;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Makes a series of allocations all or nothing. Leaving the block before {@link #commit} closes what was tracked, last
 * first.
 *
 * <pre>{@code
 * try (Undo undo = new Undo()) {
 *     PidHandle pid = undo.track(pidAlloc());
 *     KernelStack kstack = undo.track(kstackAlloc());
 *     return undo.commit(new Thing(pid, kstack));
 * }
 * }</pre>
 */
public final class Undo implements AutoCloseable {
    private final Deque<Resource> tracked = new ArrayDeque<>(4);

    public <T extends Resource> T track(T resource) {
        tracked.push(resource);
        return resource;
    }

    /** Hands everything tracked to {@code owner}, which it returns. */
    public <T> T commit(T owner) {
        tracked.clear();
        return owner;
    }

    @Override
    public void close() {
        while (!tracked.isEmpty()) {
            tracked.pop().close();
        }
    }
}
