package dakotaraptor.explore.race;

import org.jspecify.annotations.Nullable;

/** One thread's place in the happens-before order. */
final class Timeline {
    final int slot;
    final int tid;
    final VectorClock clock;
    final long stackBottom;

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

    Timeline(int slot, int tid, VectorClock clock, long stackBottom) {
        this.slot = slot;
        this.tid = tid;
        this.clock = clock;
        this.stackBottom = stackBottom;
        clock.tick(slot);
    }

    long now() {
        return clock.get(slot);
    }

    /** Puts all that the thread has done so far before whoever acquires {@code object} later. */
    void release(VectorClock object) {
        object.join(clock);
        clock.tick(slot);
    }

    /** Likewise, into a new clock. */
    VectorClock release() {
        VectorClock snapshot = clock.copy();
        clock.tick(slot);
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
