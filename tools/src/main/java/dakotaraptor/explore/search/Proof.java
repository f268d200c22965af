package dakotaraptor.explore.search;

import java.util.List;

/**
 * How far an exhaustive search has got.
 *
 * @param runs how many of the search's runs were its own
 * @param share an estimate of the part that is done, from 0 to 1
 * @param bounds sentences that say under which model and bounds it holds
 */
public record Proof(long runs, double share, List<String> bounds) {}
