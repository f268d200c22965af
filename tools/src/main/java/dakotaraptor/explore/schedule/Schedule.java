package dakotaraptor.explore.schedule;

import java.util.ArrayList;
import java.util.List;

/**
 * An order of threads, given by where it departs from the usual one. Usually a thread runs until it blocks, yields,
 * spins or has had a long turn, and then the one that has been ready for longest follows. A switch that cannot be made
 * is ignored, so every list of switches is a schedule.
 *
 * @param unwatched the addresses of busy instructions that touch only private memory. They are not steps, so that long
 *     private work runs at full speed.
 */
public record Schedule(List<Switch> switches, List<Long> unwatched) {
    /** Keeps a token within what a command line can hold. */
    public static final int MOST_SWITCHES = 4096;

    public static final int MOST_UNWATCHED = 64;

    public static final Schedule USUAL = new Schedule(List.of(), List.of());

    public Schedule {
        switches = List.copyOf(switches);
        unwatched = List.copyOf(unwatched);
    }

    public int size() {
        return switches.size();
    }

    /** This schedule less up to {@code count} switches, starting with number {@code first}. */
    public Schedule without(int first, int count) {
        List<Switch> rest = new ArrayList<>(switches);
        rest.subList(first, Math.min(size(), first + count)).clear();
        return new Schedule(rest, unwatched);
    }
}
