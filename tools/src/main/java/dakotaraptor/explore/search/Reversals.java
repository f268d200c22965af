package dakotaraptor.explore.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;

/**
 * Finds the pairs of moves in one run that could have come the other way round, and has the path's branches try that.
 * This is source-set DPOR, as Abdulla, Aronis, Jonsson and Sagonas describe it.
 *
 * <p>A move happens before a later one of its thread, one that it enables, and one that it does not commute with. Two
 * moves race if nothing else orders them. Taking a mutex races with the previous taking, and not with the release.
 */
final class Reversals {
    private static final int NONE = -1;

    private final List<Move> moves;
    private final List<Branch> path;
    private final int threads;

    /** For each move, the latest move of each thread that happens before it or is it. */
    private final List<int[]> clocks = new ArrayList<>();
    /** For each thread, the same of what its next move must come after in any order. */
    private final int[][] origins;

    private final int[] latest;
    private final LongObjectHashMap<Target> targets = new LongObjectHashMap<>();
    private int latestOnEverything = NONE;

    private static final class Target {
        int written = NONE;
        final IntArrayList readSince = new IntArrayList();
        int taken = NONE;
    }

    private Reversals(List<Move> moves, List<Branch> path, int threads) {
        this.moves = moves;
        this.path = path;
        this.threads = threads;
        latest = new int[threads];
        Arrays.fill(latest, NONE);
        origins = new int[threads][];
        Arrays.setAll(origins, thread -> latest.clone());
    }

    /** The moves before number {@code firstNew} were those of an earlier run too, and their races are known. */
    static void find(Descent run, List<Branch> path, int threads, int firstNew) {
        Reversals reversals = new Reversals(run.moves, path, threads);
        for (int number = 0; number < run.moves.size(); number++) {
            reversals.add(run.moves.get(number), number >= firstNew);
        }
        for (Move heldUp : run.heldUp) {
            reversals.raceForMutex(heldUp, reversals.origins[heldUp.thread]);
        }
    }

    private void add(Move move, boolean isNew) {
        int number = clocks.size();
        int[] origin = origins[move.thread];
        move.follows.each(ended -> join(origin, origins[ended]));
        int[] clock = origin.clone();
        IntArrayList races = new IntArrayList();
        IntArrayList rivals = rivalsOf(move);
        for (int i = rivals.size() - 1; i >= 0; i--) {
            int rival = rivals.get(i);
            if (rival != NONE && clock[moves.get(rival).thread] < rival) {
                races.add(rival);
                join(clock, clocks.get(rival));
            }
        }
        if (isNew) {
            Target mutex = targets.get(move.wanted);
            boolean followsRelease = mutex != null
                    && mutex.written != NONE
                    && moves.get(mutex.written).frees.contains(move.wanted);
            if (mutex != null && followsRelease) {
                races.remove(mutex.written);
                raceForMutex(move, clock);
            }
            races.each(rival -> reverse(rival, move.thread, clock));
            if (move.usesEverything) {
                path.get(number).needAll(); // It may have ended threads before they could show what they would do.
            }
        }
        record(move, number, clock);
    }

    /** The latest moves that it does not commute with, in their order. */
    private IntArrayList rivalsOf(Move move) {
        IntArrayList rivals = IntArrayList.newListWith(latestOnEverything);
        if (move.usesEverything) {
            rivals.addAll(latest);
        }
        move.reads.each(name -> rivals.add(target(name).written));
        move.writes.each(name -> {
            rivals.add(target(name).written);
            rivals.addAll(target(name).readSince);
        });
        return rivals.sortThis();
    }

    private void record(Move move, int number, int[] clock) {
        clock[move.thread] = number;
        clocks.add(clock);
        origins[move.thread] = clock.clone();
        latest[move.thread] = number;
        latestOnEverything = move.usesEverything ? number : latestOnEverything;
        move.enables.each(later -> join(origins[later], clock));
        move.reads.each(name -> target(name).readSince.add(number));
        move.takes.each(name -> target(name).taken = number);
        move.writes.each(name -> {
            target(name).written = number;
            target(name).readSince.clear();
        });
    }

    private void raceForMutex(Move move, int[] clock) {
        int taken = target(move.wanted).taken;
        if (taken != NONE && origins[move.thread][moves.get(taken).thread] < taken) {
            reverse(taken, move.thread, clock);
        }
    }

    /**
     * Asks for a run in which the thread's next move, with this clock, comes before move number {@code first}. It
     * starts with the moves since that do not depend on that one, so any thread that can begin those will do.
     */
    private void reverse(int first, int thread, int[] clock) {
        int firstThread = moves.get(first).thread;
        int[] starts = new int[threads];
        Arrays.fill(starts, Integer.MAX_VALUE);
        BitSet beginners = new BitSet();
        for (int number = first + 1; number < clocks.size(); number++) {
            int mover = moves.get(number).thread;
            if (clocks.get(number)[firstThread] < first && starts[mover] == Integer.MAX_VALUE) {
                beginners.set(mover, dependsOnNone(clocks.get(number), starts));
                starts[mover] = number;
            }
        }
        if (dependsOnNone(clock, starts)) {
            beginners.set(thread);
        }
        path.get(first).needOneOf(beginners);
    }

    private static boolean dependsOnNone(int[] clock, int[] starts) {
        for (int thread = 0; thread < clock.length; thread++) {
            if (clock[thread] >= starts[thread]) {
                return false;
            }
        }
        return true;
    }

    private Target target(long name) {
        return targets.getIfAbsentPut(name, Target::new);
    }

    private static void join(int[] clock, int[] other) {
        for (int thread = 0; thread < clock.length; thread++) {
            clock[thread] = Math.max(clock[thread], other[thread]);
        }
    }
}
