package dakotaraptor.inspect.model;

import dakotaraptor.debuginfo.Range;

/**
 * Memory that {@code malloc} or one of its kin has given out.
 *
 * @param tid the thread that asked for it
 * @param allocation where it did
 */
public record Block(Range memory, int tid, CallStack allocation) {
    public long size() {
        return memory.end() - memory.start();
    }
}
