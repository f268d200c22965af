package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Run;

/** How a search ended. */
public sealed interface Finding {
    Tally tally();

    /** The last run of the tally failed, and {@code simplest} fails in the same way. */
    record Failure(Tally tally, Run simplest) implements Finding {}

    /** No run failed. */
    record Clean(Tally tally, End end) implements Finding {}

    /** Why a search stopped with no failure. */
    enum End {
        /** It made the runs that were asked for. */
        RUNS,
        /** Its time was up. */
        TIME,
        /** Runs had long ceased to show anything new. */
        SATURATED,
        /** Every order that matters was tried, and each run ended. */
        PROVED,
        /** An exhaustive search has nothing left to try, but runs were cut off, so it proves nothing. */
        INCOMPLETE
    }
}
