package dakotaraptor.explore.run;

import dakotaraptor.os.mm.Layout;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Shows that one thread goes round in vain. It has done so if it comes to a step in the same state as at an earlier
 * one: the same registers, memory and locks as it left them then, and nothing done in between but accesses, locking,
 * failed tries, yields and sleeps. It will then repeat that {@link Round} for as long as the memory stays as it is.
 *
 * <p>States are compared by a hash of 64 bits. That is slow, so it is done only for a while after {@link #watch}.
 */
final class Rounds {
    private static final int LONGEST = 2048;
    private static final int SIZE_BITS = 4;

    private final Ram ram;
    private final boolean isAlwaysWatched;
    private boolean isWatched;
    private @Nullable History history;
    private @Nullable Round round;
    private int locksHeld;
    private boolean isIdle;

    /** The store whose value is not known yet. */
    private @Nullable Use unsettled;

    /** What a thread does again and again. Words are by their physical address. */
    static final class Round {
        final Set<Long> pcs = new LinkedHashSet<>();
        /** What it looks at, other than its own stack. */
        final Set<Long> addresses = new LinkedHashSet<>();
        /** The words that it touches, and the objects that it tries. */
        final LongHashSet used = new LongHashSet();
        /** Those that it changes, and puts back. */
        final LongHashSet changed = new LongHashSet();

        long epoch;
        long firstPc;
        boolean yields;
        boolean tries;
        boolean locks;
        /** Whether others can see it change memory. */
        boolean shows;

        int fewestLocks = Integer.MAX_VALUE;
    }

    private enum Kind {
        MEMORY,
        TRY,
        LOCK,
        YIELD
    }

    private static final class Use {
        final Kind kind;
        final long key;
        long address;
        boolean isVisible;
        boolean changes;

        Use(Kind kind, long key) {
            this.kind = kind;
            this.key = key;
        }
    }

    private record Mark(long pc, int locksHeld, int firstUse, long epoch) {}

    /** The steps since the thread last did something new. */
    private static final class History {
        final LongIntHashMap marksByState = new LongIntHashMap();
        final List<Mark> marks = new ArrayList<>();
        final List<Use> uses = new ArrayList<>();
        /** Each piece of memory as the thread last saw it or left it. */
        final LongLongHashMap values = new LongLongHashMap();
        /** A hash of its changes, in which those that it has undone cancel. */
        long changes;
    }

    Rounds(Ram ram, boolean isAlwaysWatched) {
        this.ram = ram;
        this.isAlwaysWatched = isAlwaysWatched;
        isWatched = isAlwaysWatched;
    }

    void watch() {
        isWatched = true;
    }

    boolean isWatched() {
        return isWatched;
    }

    /** What the thread has done so far says nothing of what it will do. */
    void forget() {
        restart();
        isWatched = isAlwaysWatched;
    }

    /** Likewise, but it is still under suspicion. */
    void restart() {
        history = null;
        round = null;
        unsettled = null;
    }

    @Nullable
    Round round() {
        return round;
    }

    /** Whether it has ever been round without a trace, and stood where stopping it would keep nobody from a lock. */
    boolean isIdle() {
        return isIdle;
    }

    /** The thread comes to a step. Returns whether it is at the start of its round. */
    boolean arrive(long pc, Hart hart, long epoch) {
        if (!isWatched) {
            return false;
        }
        settle();
        History past = history == null ? new History() : history;
        history = past;
        if (round == null) {
            int earlier = past.marksByState.getIfAbsentPut(stateOf(pc, hart, past), past.marks.size());
            if (earlier < past.marks.size()) {
                round = roundFrom(earlier, past);
            } else if (earlier == LONGEST) {
                forget();
            } else {
                past.marks.add(new Mark(pc, locksHeld, past.uses.size(), epoch));
            }
        }
        isIdle |= round != null && !round.shows && locksHeld == round.fewestLocks;
        return round != null && round.firstPc == pc;
    }

    private long stateOf(long pc, Hart hart, History past) {
        long hash = Hash.of(pc, past.changes, hart.pc());
        for (int number = 0; number < Reg.COUNT; number++) {
            hash = Hash.of(hash, hart.register(number), hart.floatRegister(number));
        }
        return hash;
    }

    private static Round roundFrom(int start, History past) {
        Round found = new Round();
        Mark first = past.marks.get(start);
        found.epoch = first.epoch;
        found.firstPc = first.pc;
        for (Mark mark : past.marks.subList(start, past.marks.size())) {
            found.pcs.add(mark.pc);
            found.fewestLocks = Math.min(found.fewestLocks, mark.locksHeld);
        }
        for (Use use : past.uses.subList(first.firstUse, past.uses.size())) {
            long name = use.kind == Kind.MEMORY ? use.key >> SIZE_BITS & -Long.BYTES : use.key;
            if (use.kind == Kind.MEMORY || use.kind == Kind.TRY) {
                found.used.add(name);
            }
            if (use.changes || use.kind == Kind.LOCK) {
                found.changed.add(name);
            }
            if (use.isVisible) {
                found.addresses.add(use.address);
            }
            found.shows |= use.isVisible && use.changes;
            found.tries |= use.kind == Kind.TRY;
            found.locks |= use.kind == Kind.LOCK;
            found.yields |= use.kind == Kind.YIELD;
        }
        return found;
    }

    /** The thread is about to use memory, which {@code isVisible} if others may use it too. */
    void touch(long physical, long address, int size, boolean writes, boolean isVisible) {
        settle();
        History past = history;
        if (past == null) {
            return;
        }
        long key = physical << SIZE_BITS | size;
        if (Layout.pageOffset(physical) + size > Layout.PAGE_SIZE
                || past.values.getIfAbsentPut(key, valueOf(key)) != valueOf(key)) {
            restart();
            return;
        }
        Use use = note(Kind.MEMORY, key);
        use.address = address;
        use.isVisible = isVisible;
        unsettled = writes ? use : null;
    }

    /** Looks at what the latest store has done. No other thread may have run since. */
    void settle() {
        Use store = unsettled;
        unsettled = null;
        if (store != null && history != null) {
            long before = history.values.get(store.key);
            long after = valueOf(store.key);
            history.values.put(store.key, after);
            history.changes += Hash.of(store.key, after) - Hash.of(store.key, before);
            store.changes = after != before;
        }
    }

    /** It has tried an object, or looked at one. */
    void tried(long object) {
        note(Kind.TRY, object);
    }

    /** It has taken a mutex, or with -1 let go of it. */
    void locks(long mutex, int change) {
        locksHeld += change;
        note(Kind.LOCK, mutex);
        if (history != null) {
            history.changes += change * Hash.of(mutex, 0);
        }
    }

    boolean holdsLocks() {
        return locksHeld > 0;
    }

    /** It yields, or polls the kernel. */
    void yields() {
        note(Kind.YIELD, 0);
    }

    private Use note(Kind kind, long key) {
        Use use = new Use(kind, key);
        if (history != null && round == null) {
            history.uses.add(use);
        }
        return use;
    }

    /** Whether nobody else has changed the memory that the thread has used. */
    boolean isUndisturbed() {
        History past = history;
        return past != null && past.values.keySet().allSatisfy(key -> past.values.get(key) == valueOf(key));
    }

    private long valueOf(long key) {
        return ram.load(key >> SIZE_BITS, (int) key & ((1 << SIZE_BITS) - 1));
    }
}
