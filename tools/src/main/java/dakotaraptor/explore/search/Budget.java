package dakotaraptor.explore.search;

import java.time.Duration;
import java.util.OptionalLong;

/**
 * How far a search may go.
 *
 * @param runs how many runs to make; if empty, as many as still show something new
 * @param steps how many instructions one run may take; if empty, far more than the runs that have ended took
 * @param seed picks one of the many searches that there are
 * @param workers how many runs to make at once, which changes nothing but the speed
 */
public record Budget(Duration time, OptionalLong runs, OptionalLong steps, long seed, int workers) {}
