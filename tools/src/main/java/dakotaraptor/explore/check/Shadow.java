package dakotaraptor.explore.check;

import dakotaraptor.debuginfo.Range;
import dakotaraptor.inspect.model.CallStack;
import java.util.function.LongConsumer;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** For each word of one address space, the accesses that a later one could still race with. */
final class Shadow {
    /** Beyond so many accesses to a word, none of which follows another, the oldest are forgotten. */
    private static final int MOST_MARKS = 16;

    private static final int LINE_SHIFT = 8;
    private static final int WORDS = (1 << LINE_SHIFT) / Long.BYTES;

    // What they take on the host's heap.
    private static final int LINE_BYTES = 208;
    private static final int OFFERS_BYTES = 272;
    private static final int MARK_BYTES = 48;

    private final Allowance.Share share;
    private final LongObjectHashMap<Line> lines = new LongObjectHashMap<>();

    /** All the offers for which there was no room, as one. It orders too much, which hides races and makes up none. */
    private @Nullable VectorClock overflow;

    private boolean stopped;

    /** What an access does, as far as races go. */
    enum Kind {
        READ,
        WRITE,
        /** It races only with a plain write: a plain read cannot be told from a relaxed atomic one. */
        ATOMIC_WRITE,
        /** It races with anything, and is not remembered. */
        FREE
    }

    /** The shadow of so many neighbouring words. */
    private static final class Line {
        final @Nullable Mark[] marks = new Mark[WORDS];
        /** A bit for each four bytes that have been written atomically. */
        long atomics;

        /**
         * The clock that the latest store offers, for each four bytes: smaller atomics are made of word-sized
         * instructions. Those clocks are never changed.
         */
        @Nullable
        VectorClock @Nullable [] offers;
    }

    /** An access, or the part of it that lies in one word. */
    static final class Mark {
        final Who who;
        final long time;
        final Kind kind;
        final long pc;
        final int size;

        /** A bit for each byte of the word. */
        final byte bytes;

        /** The stack at some instruction of the same call, if it has been kept. */
        @Nullable
        CallStack callers;

        private @Nullable Mark older;

        private Mark(Timeline thread, Kind kind, long pc, int size, int bytes) {
            this.who = thread.who;
            this.time = thread.now();
            this.kind = kind;
            this.pc = pc;
            this.size = size;
            this.bytes = (byte) bytes;
        }

        /** An atomic on a word may be meant for just one byte, so a smaller write to it may be to a neighbour. */
        private boolean spoils(Mark other) {
            boolean small = other.kind == Kind.ATOMIC_WRITE && size < Math.min(other.size, Integer.BYTES);
            return kind == Kind.FREE || (kind == Kind.WRITE && !small);
        }
    }

    /** Knows more of the access than the shadow does. */
    interface Accessor {
        @Nullable
        CallStack callersAt(long pc, long address);

        void races(long address, Mark earlier, Mark later);
    }

    Shadow(Allowance.Share share) {
        this.share = share;
    }

    /** No race is looked for from now on. */
    void stop() {
        stopped = true;
    }

    boolean isStopped() {
        return stopped;
    }

    /** Tells of each earlier access that this one races with, and remembers this one if another could follow. */
    void access(Timeline thread, Kind kind, long pc, long address, int size, Accessor accessor) {
        boolean remember = thread.space.threads > 1 && kind != Kind.FREE;
        if (stopped || (!remember && lines.isEmpty())) {
            return;
        }
        for (long word = address & -Long.BYTES; word < address + size; word += Long.BYTES) {
            Line line = lineAt(word, remember);
            if (line == null) {
                word |= (1 << LINE_SHIFT) - Long.BYTES;
                continue;
            }
            int index = (int) (word / Long.BYTES % WORDS);
            line.atomics |= kind == Kind.ATOMIC_WRITE ? 1L << offerIndex(Math.max(word, address)) : 0;
            Mark newest = line.marks[index];
            int bytes = (1 << Math.min(Long.BYTES, address + size - word)) - (1 << Math.max(0, address - word));
            if (newest == null ? remember : !repeats(newest, thread, kind, pc, bytes)) {
                Mark mark = new Mark(thread, kind, pc, size, bytes);
                Mark older = compare(word, mark, newest, thread.clock, accessor);
                line.marks[index] = older;
                if (remember && share.take(MARK_BYTES)) {
                    mark.callers = accessor.callersAt(pc, address);
                    mark.older = older;
                    line.marks[index] = mark;
                }
            }
        }
    }

    @Nullable
    VectorClock offerAt(long address) {
        Line line = lines.isEmpty() ? null : lines.get(address >>> LINE_SHIFT);
        VectorClock offer = line == null || line.offers == null ? null : line.offers[offerIndex(address)];
        return offer == null ? overflow : offer;
    }

    boolean wasWrittenAtomically(long address) {
        Line line = lines.get(address >>> LINE_SHIFT);
        return line != null && (line.atomics >> offerIndex(address) & 1) != 0;
    }

    /** A store replaces the offer before it, unless it is too small to have overwritten all that made that offer. */
    void offer(long address, int size, @Nullable VectorClock clock) {
        VectorClock kept = size < Integer.BYTES ? offerAt(address) : null;
        VectorClock offer = kept != null && clock != null && kept != clock ? both(kept, clock) : clock;
        offer = offer == null ? kept : offer;
        Line line = lineAt(address, offer != null);
        if (line != null && line.offers == null && offer != null && share.take(OFFERS_BYTES)) {
            line.offers = new VectorClock[2 * WORDS];
        }
        if (line != null && line.offers != null) {
            dropOffer(line.offers, offerIndex(address));
            if (offer != null && share.take(offer.bytes())) {
                line.offers[offerIndex(address)] = offer;
                return;
            }
        }
        if (offer != null) {
            overflow = overflow == null ? offer : both(overflow, offer);
        }
    }

    void forget(Range memory) {
        long first = memory.start() >>> LINE_SHIFT;
        long last = (memory.end() - 1) >>> LINE_SHIFT;
        LongConsumer clear = number -> {
            Line line = number >= first && number <= last ? lines.get(number) : null;
            for (int i = 0; line != null && i < WORDS; i++) {
                if (memory.contains((number << LINE_SHIFT) + (long) i * Long.BYTES)) {
                    clearWord(line, i);
                }
            }
        };
        if (last - first > lines.size()) {
            lines.forEachKey(clear::accept);
        } else {
            for (long number = first; number <= last; number++) {
                clear.accept(number);
            }
        }
    }

    private void clearWord(Line line, int index) {
        for (Mark mark = line.marks[index]; mark != null; mark = mark.older) {
            share.give(MARK_BYTES);
        }
        line.marks[index] = null;
        if (line.offers != null) {
            dropOffer(line.offers, 2 * index);
            dropOffer(line.offers, 2 * index + 1);
        }
    }

    private void dropOffer(@Nullable VectorClock[] offers, int index) {
        VectorClock old = offers[index];
        share.give(old == null ? 0 : old.bytes());
        offers[index] = null;
    }

    private @Nullable Line lineAt(long address, boolean make) {
        Line line = lines.get(address >>> LINE_SHIFT);
        if (line == null && make && share.take(LINE_BYTES)) {
            line = new Line();
            lines.put(address >>> LINE_SHIFT, line);
        }
        return line;
    }

    private static int offerIndex(long address) {
        return (int) (address / Integer.BYTES % (2 * WORDS));
    }

    private static VectorClock both(VectorClock one, VectorClock other) {
        VectorClock both = one.copy();
        both.join(other);
        return both;
    }

    private static boolean repeats(Mark mark, Timeline thread, Kind kind, long pc, int bytes) {
        return mark.who == thread.who
                && mark.time == thread.now()
                && mark.pc == pc
                && mark.kind == kind
                && mark.bytes == (byte) bytes;
    }

    /** Reports the races of {@code mark}, and returns the chain of the older marks that it does not stand in for. */
    private @Nullable Mark compare(long word, Mark mark, @Nullable Mark newest, VectorClock clock, Accessor accessor) {
        Mark last = mark;
        int kept = 1;
        for (Mark old = newest; old != null; old = old.older) {
            boolean ordered = old.time <= clock.get(old.who.slot);
            int common = old.bytes & mark.bytes;
            if (!ordered && common != 0 && (mark.spoils(old) || old.spoils(mark))) {
                accessor.races(word + Integer.numberOfTrailingZeros(common), old, mark);
            }
            boolean covered = ordered && common == old.bytes && (mark.kind == Kind.WRITE || mark.kind == old.kind);
            if (!covered && kept++ < MOST_MARKS) {
                last.older = old;
                last = old;
            } else {
                share.give(MARK_BYTES);
            }
        }
        last.older = null;
        return mark.older;
    }
}
