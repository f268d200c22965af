package dakotaraptor.explore.race;

import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** For each word of one address space, the accesses that a later one could still race with. */
final class Shadow {
    /** Beyond so many accesses to a word, none of which follows another, the oldest are forgotten. */
    private static final int MOST_MARKS = 16;

    private final LongObjectHashMap<Mark> marks = new LongObjectHashMap<>();

    /**
     * The clock that the latest store offers, for each four bytes: smaller atomics are made of word-sized instructions.
     * Those clocks are never changed.
     */
    private final LongObjectHashMap<VectorClock> offers = new LongObjectHashMap<>();

    /** What an access does, as far as races go. */
    enum Kind {
        READ,
        WRITE,
        /** It races only with a plain write: a plain read cannot be told from a relaxed atomic one. */
        ATOMIC_WRITE
    }

    /** An access, or the part of it that lies in one word. */
    static final class Mark {
        final int slot;
        final int tid;
        final long time;
        final Kind kind;
        final long pc;
        final int size;

        /** A bit for each byte of the word. */
        final int bytes;

        private @Nullable Mark older;

        private Mark(Timeline thread, Kind kind, long pc, int size, int bytes) {
            this.slot = thread.slot;
            this.tid = thread.tid;
            this.time = thread.now();
            this.kind = kind;
            this.pc = pc;
            this.size = size;
            this.bytes = bytes;
        }

        /** An atomic on a word may be meant for just one byte, so a smaller write to it may be to a neighbour. */
        private boolean spoils(Mark other) {
            return kind == Kind.WRITE
                    && (other.kind != Kind.ATOMIC_WRITE || size >= Math.min(other.size, Integer.BYTES));
        }
    }

    int words() {
        return marks.size() + offers.size();
    }

    /** Tells {@code races} of each earlier access that this one races with, and may {@code remember} this one. */
    void access(Timeline thread, Kind kind, long pc, long address, int size, boolean remember, Races races) {
        for (long word = address & -Long.BYTES; word < address + size; word += Long.BYTES) {
            int first = (int) Math.max(0, address - word);
            int end = (int) Math.min(Long.BYTES, address + size - word);
            Mark newest = marks.get(word);
            int bytes = (1 << end) - (1 << first);
            if (newest == null ? remember : !repeats(newest, thread, kind, pc, bytes)) {
                Mark mark = new Mark(thread, kind, pc, size, bytes);
                compare(word, mark, newest, thread.clock, races);
                marks.put(word, mark);
            }
        }
    }

    boolean remembers(long address) {
        return marks.containsKey(address & -Long.BYTES);
    }

    @Nullable
    VectorClock offerAt(long address) {
        return offers.get(address & -Integer.BYTES);
    }

    /** A store replaces the offer before it, unless it is too small to have overwritten all that made that offer. */
    void offer(long address, int size, @Nullable VectorClock clock) {
        VectorClock kept = size < Integer.BYTES ? offerAt(address) : null;
        VectorClock offer = clock == null ? kept : clock;
        if (kept != null && clock != null && kept != clock) {
            offer = kept.copy();
            offer.join(clock);
        }
        if (offer == null) {
            offers.remove(address & -Integer.BYTES);
        } else {
            offers.put(address & -Integer.BYTES, offer);
        }
    }

    /** Forgets memory that has been unmapped. */
    void forget(long start, long end) {
        for (long word = start; word < end; word += Long.BYTES) {
            marks.remove(word);
        }
        for (long address = start; !offers.isEmpty() && address < end; address += Integer.BYTES) {
            offers.remove(address);
        }
    }

    private static boolean repeats(Mark mark, Timeline thread, Kind kind, long pc, int bytes) {
        return mark.slot == thread.slot
                && mark.time == thread.now()
                && mark.pc == pc
                && mark.kind == kind
                && mark.bytes == bytes;
    }

    /** Reports the races of {@code mark}, and chains to it the older marks that it does not stand in for. */
    private static void compare(long word, Mark mark, @Nullable Mark newest, VectorClock clock, Races races) {
        Mark last = mark;
        int kept = 1;
        for (Mark old = newest; old != null; old = old.older) {
            boolean ordered = old.time <= clock.get(old.slot);
            int common = old.bytes & mark.bytes;
            if (!ordered && common != 0 && (mark.spoils(old) || old.spoils(mark))) {
                races.found(word + Integer.numberOfTrailingZeros(common), old, mark);
            }
            boolean covered = ordered && common == old.bytes && (mark.kind == Kind.WRITE || mark.kind == old.kind);
            if (!covered && kept++ < MOST_MARKS) {
                last.older = old;
                last = old;
            }
        }
        last.older = null;
    }

    /** Hears of races. */
    @FunctionalInterface
    interface Races {
        void found(long address, Mark earlier, Mark later);
    }
}
