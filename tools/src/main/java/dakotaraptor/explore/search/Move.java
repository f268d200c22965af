package dakotaraptor.explore.search;

import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/** What one thread does from one choice to the next, as far as the others can tell. */
final class Move {
    final int thread;

    /** The mutex that it could not have begun without, or {@link Strand#NOTHING}. */
    final long wanted;

    final LongHashSet reads = new LongHashSet(1);
    final LongHashSet writes = new LongHashSet(1);
    final LongArrayList takes = new LongArrayList();
    final LongArrayList frees = new LongArrayList();

    /** The threads that it made or woke, and those whose end it waited for. */
    final IntArrayList enables = new IntArrayList();

    final IntArrayList follows = new IntArrayList();
    boolean usesEverything;

    Move(int thread, long wanted) {
        this.thread = thread;
        this.wanted = wanted;
    }

    boolean commutesWith(Move other) {
        return thread != other.thread
                && !usesEverything
                && !other.usesEverything
                && writes.noneSatisfy(target -> other.reads.contains(target) || other.writes.contains(target))
                && reads.noneSatisfy(other.writes::contains);
    }

    /** Makes this stand for another way that the same move can go, too. */
    void include(Move other) {
        reads.addAll(other.reads);
        writes.addAll(other.writes);
        usesEverything |= other.usesEverything;
    }
}
