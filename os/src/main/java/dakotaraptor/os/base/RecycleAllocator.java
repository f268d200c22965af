package dakotaraptor.os.base;

import java.util.Arrays;
import org.eclipse.collections.impl.stack.mutable.primitive.IntArrayStack;

/**
 * Hands out small numbers: PIDs, TIDs, kernel-stack ids, frames and ASIDs. The number freed last is the next one out,
 * and a new one is made only when none has come back.
 */
public final class RecycleAllocator {
    private final String things;
    private final int limit;
    private final IntArrayStack recycled = new IntArrayStack();
    private boolean[] taken = new boolean[8];
    private int current;

    /** Allocates the numbers below {@code limit}, and says it is out of {@code things} when they are all taken. */
    public RecycleAllocator(String things, int limit) {
        this.things = things;
        this.limit = limit;
    }

    public int alloc() throws Failure {
        if (used() == limit) {
            throw new Failure(Failure.Kind.EXHAUSTED, "out of " + things);
        }
        int id = recycled.isEmpty() ? current++ : recycled.pop();
        if (id == taken.length) {
            taken = Arrays.copyOf(taken, 2 * id);
        }
        taken[id] = true;
        return id;
    }

    public void dealloc(int id) {
        if (id >= current || !taken[id]) {
            throw new IllegalStateException("number " + id + " of the " + things + " is not allocated");
        }
        taken[id] = false;
        recycled.push(id);
    }

    public int used() {
        return current - recycled.size();
    }

    public int limit() {
        return limit;
    }
}
