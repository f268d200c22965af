package dakotaraptor.explore.search;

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
        long runs, long distinct, long outOfSteps, int threads, long choices, int preemptions, Duration time) {}
