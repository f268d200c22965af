package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a search has covered.
 *
 * @param runs how many it has made
 * @param distinct how many of those differed in what some thread saw of the others
 * @param outOfSteps how many were cut off
 * @param threads the most threads in a run
 * @param choices the most choice points in a run
 * @param preemptions the most preemptions in a run
 * @param notices those of all the runs, each once
 * @param stalled how many of those that were cut off seemed to get nowhere
 */
public record Tally(
        long runs,
        long distinct,
        long outOfSteps,
        int threads,
        long choices,
        int preemptions,
        List<String> notices,
        Duration time,
        long stalled) {
    static final Tally NOTHING = new Tally(0, 0, 0, 0, 0, 0, List.of(), Duration.ZERO);

    /** A tally with no run that stalled. */
    public Tally(
            long runs,
            long distinct,
            long outOfSteps,
            int threads,
            long choices,
            int preemptions,
            List<String> notices,
            Duration time) {
        this(runs, distinct, outOfSteps, threads, choices, preemptions, notices, time, 0);
    }

    Tally plus(Run run, long distinctNow) {
        return new Tally(
                runs + 1,
                distinctNow,
                outOfSteps + (run.verdict().isCutOff() ? 1 : 0),
                Math.max(threads, run.threads()),
                Math.max(choices, run.profile().choices()),
                Math.max(preemptions, run.preemptions()),
                Stream.concat(notices.stream(), run.notices().stream())
                        .distinct()
                        .toList(),
                time,
                stalled + (run.verdict() instanceof Verdict.Stalled ? 1 : 0));
    }

    Tally after(Duration elapsed) {
        return new Tally(runs, distinct, outOfSteps, threads, choices, preemptions, notices, elapsed, stalled);
    }

    /** Whether any run got to the program's end. If none did, the search has shown nothing. */
    public boolean anyEnded() {
        return runs > outOfSteps;
    }

    /** Whether no run ended, or some did not. */
    public boolean isInconclusive() {
        return !anyEnded() || outOfSteps > 0;
    }
}
