package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Verdict;
import java.time.Duration;

/**
 * What a search has covered.
 *
 * @param runs how many it has made
 * @param distinct how many of those differed in what some thread saw of the others
 * @param outOfSteps how many were cut off
 * @param threads the most threads in a run
 * @param choices the most choice points in a run
 * @param preemptions the most preemptions in a run
 */
public record Tally(
        long runs, long distinct, long outOfSteps, int threads, long choices, int preemptions, Duration time) {
    static final Tally NOTHING = new Tally(0, 0, 0, 0, 0, 0, Duration.ZERO);

    Tally plus(Run run, long distinctNow) {
        return new Tally(
                runs + 1,
                distinctNow,
                outOfSteps + (run.verdict() instanceof Verdict.OutOfSteps ? 1 : 0),
                Math.max(threads, run.threads()),
                Math.max(choices, run.profile().choices()),
                Math.max(preemptions, run.preemptions()),
                time);
    }

    Tally after(Duration elapsed) {
        return new Tally(runs, distinct, outOfSteps, threads, choices, preemptions, elapsed);
    }
}
