package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Verdict;
import java.util.List;
import java.util.OptionalLong;

/**
 * Says how many instructions the next runs get, unless the budget does.
 *
 * <p>Until a run has ended, the program may be endless, and one long run of it shows far less than many short ones. So
 * the two kinds take turns, with as much work for each, and both grow. A run that is cut off in this time says nothing
 * about a program that turns out to end.
 */
final class Lengths {
    private static final long FIRST = 2_000_000;
    private static final long MOST = 500_000_000;
    private static final int GROWTH = 4;
    private static final int SHORT_RUNS_PER_LONG = 32;

    // Once runs end, one is cut off when it is so many times as long as the longest, plus so many instructions.
    private static final int FACTOR = 16;
    private static final long MARGIN = 20_000_000;

    private final OptionalLong given;
    private long longestEnded;
    private long longRun = FIRST;
    private long shortRun;
    /** How many instructions are to go to short runs before the next long one. */
    private long owed;

    private boolean hasTriedLongest;

    Lengths(OptionalLong given) {
        this.given = given;
    }

    /** Whether the limit no longer grows for want of a run that has ended. */
    boolean isSettled() {
        return given.isPresent() || longestEnded > 0;
    }

    /** Whether longer runs than there have been are still to come. */
    boolean mayGrow() {
        return !isSettled() && !hasTriedLongest;
    }

    boolean nextAreShort() {
        return !isSettled() && owed > 0;
    }

    void skipShortRuns() {
        owed = 0;
    }

    long limit() {
        if (isSettled()) {
            return given.orElse(Math.min(MOST, FACTOR * longestEnded + MARGIN));
        }
        return nextAreShort() ? shortRun : longRun;
    }

    /** How long the next runs are likely to be, or 0 if that is not known. */
    long expected() {
        return nextAreShort() ? shortRun : longestEnded;
    }

    /** Learns from the runs that were made with the latest {@link #limit}. */
    void learn(List<Run> runs) {
        if (nextAreShort()) {
            runs.forEach(run -> owed -= run.instructions());
            return;
        }
        long startUp = 0;
        for (Run run : runs) {
            longestEnded = Math.max(longestEnded, run.verdict().isCutOff() ? 0 : run.instructions());
            startUp = Math.max(startUp, run.profile().startUp());
        }
        if (!isSettled() && !runs.isEmpty()) {
            boolean haveStalled = runs.stream().allMatch(run -> run.verdict() instanceof Verdict.Stalled);
            hasTriedLongest |= longRun == MOST || haveStalled;
            shortRun = startUp + longRun / SHORT_RUNS_PER_LONG;
            owed = startUp == 0 ? 0 : runs.stream().mapToLong(Run::instructions).sum();
            longRun = startUp == 0 ? MOST : Math.min(MOST, longRun * GROWTH);
        }
    }
}
