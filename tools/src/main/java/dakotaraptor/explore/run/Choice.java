package dakotaraptor.explore.run;

import java.util.List;

/**
 * A choice point: which thread goes on?
 *
 * @param current the thread that has been running
 * @param site where it is
 * @param round how many of its {@link Pause#STEP} choices have been at that site, this one included
 * @param options the threads that can run, {@code current} among them unless it has stopped; valid during the call
 * @param usual the one that runs if nobody interferes
 */
public record Choice(Pause pause, Strand current, int site, int round, List<Strand> options, Strand usual) {}
