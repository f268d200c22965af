package dakotaraptor.explore.check;

import java.util.Arrays;

/** For each thread's slot, the latest of its moments that is known to have happened before. */
final class VectorClock {
    private long[] times = {};

    long get(int slot) {
        return slot < times.length ? times[slot] : 0;
    }

    void tick(int slot) {
        widen(slot + 1);
        times[slot]++;
    }

    /** Learns all that {@code other} knows. */
    void join(VectorClock other) {
        widen(other.times.length);
        for (int slot = 0; slot < other.times.length; slot++) {
            times[slot] = Math.max(times[slot], other.times[slot]);
        }
    }

    /** What it takes on the host's heap. */
    long bytes() {
        return 32 + (long) Long.BYTES * times.length;
    }

    VectorClock copy() {
        VectorClock copy = new VectorClock();
        copy.times = times.clone();
        return copy;
    }

    private void widen(int length) {
        if (times.length < length) {
            times = Arrays.copyOf(times, length);
        }
    }
}
