package dakotaraptor.explore.search;

import dakotaraptor.explore.run.SharedMemory;
import dakotaraptor.explore.schedule.Schedule;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * Finds the instructions that are not worth watching: those that run very often, and have never been seen to touch
 * shared memory. Some runs must still watch everything, to catch one that does so rarely.
 */
final class PrivateWork {
    /** How many samples of one run make an instruction busy. */
    private static final int BUSY = 8;

    private final LongHashSet sharing = new LongHashSet();
    private final List<Long> unwatched = new ArrayList<>();

    /** What one run has shown. */
    static final class Samples {
        private final LongHashSet sharing = new LongHashSet();
        private final LongIntHashMap counts = new LongIntHashMap();
        private final LongLongHashMap addresses = new LongLongHashMap();

        void addShared(long pc) {
            sharing.add(pc);
        }

        void addPrivate(long pc, long address) {
            counts.addToValue(pc, 1);
            addresses.put(pc, address);
        }
    }

    /** Learns from a run, whose own discoveries must be in {@code shared}: they came after some of its samples. */
    void learn(Samples samples, SharedMemory shared) {
        sharing.addAll(samples.sharing);
        unwatched.removeIf(sharing::contains);
        for (long pc : samples.counts.keySet().toSortedArray()) {
            boolean isPrivate = !sharing.contains(pc) && !shared.contains(samples.addresses.get(pc));
            boolean fits = !unwatched.contains(pc) && unwatched.size() < Schedule.MOST_UNWATCHED;
            if (samples.counts.get(pc) >= BUSY && isPrivate && fits) {
                unwatched.add(pc);
            }
        }
    }

    void watchAll() {
        sharing.addAll(unwatched.stream().mapToLong(Long::longValue).toArray());
        unwatched.clear();
    }

    /** The usual schedule, with the private work unwatched. */
    Schedule schedule() {
        return new Schedule(List.of(), unwatched);
    }
}
