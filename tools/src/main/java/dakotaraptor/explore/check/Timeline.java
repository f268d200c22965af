package dakotaraptor.explore.check;

import dakotaraptor.os.task.TaskControlBlock;
import org.jspecify.annotations.Nullable;

/** One thread's place in the happens-before order. */
final class Timeline {
    final TaskControlBlock task;
    final ProcessShadow space;
    final Who who;
    final VectorClock clock;

    /** How many library calls it is in whose order is known by their names, or is none of the program's business. */
    int understoodCalls;

    /** Whether it has had the processor. */
    boolean started;

    /** What its latest release fence offers to whoever reads a later store of its. Never changed once made. */
    @Nullable
    VectorClock fenced;

    /** The address of that fence, until the thread's next access to memory other than its stack. */
    long fenceAt = -1;

    /** What the stores that it has read offer. Its next acquire fence takes that in. */
    final VectorClock offered = new VectorClock();

    /** The last clock that went into {@link #offered}: a loop reads the same one again and again. */
    @Nullable
    VectorClock lastOffer;

    Timeline(TaskControlBlock task, ProcessShadow space, int slot, VectorClock clock) {
        this.task = task;
        this.space = space;
        this.who = new Who(slot, task.tid());
        this.clock = clock;
        clock.tick(slot);
    }

    long now() {
        return clock.get(who.slot);
    }

    /** Puts all that the thread has done so far before whoever acquires {@code object} later. */
    void release(VectorClock object) {
        object.join(clock);
        clock.tick(who.slot);
    }

    /** Likewise, into a new clock. */
    VectorClock release() {
        VectorClock snapshot = clock.copy();
        clock.tick(who.slot);
        return snapshot;
    }

    void acquire(VectorClock object) {
        clock.join(object);
    }

    void beOffered(@Nullable VectorClock offer) {
        if (offer != null && offer != lastOffer) {
            offered.join(offer);
            lastOffer = offer;
        }
    }
}
