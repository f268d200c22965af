package dakotaraptor.explore.schedule;

import java.util.ArrayList;
import java.util.List;

/**
 * An order of threads, given by where it departs from the usual one. Usually a thread runs until it blocks, yields,
 * spins or has had a long turn, and then the one that has been ready for longest follows. A switch that cannot be made
 * is ignored, so every list of switches is a schedule.
 */
public record Schedule(List<Switch> switches) {
    /** Keeps a token within what a command line can hold. */
    public static final int MOST_SWITCHES = 4096;

    public static final Schedule USUAL = new Schedule(List.of());

    public Schedule {
        switches = List.copyOf(switches);
    }

    public int size() {
        return switches.size();
    }

    /** This schedule less up to {@code count} switches, starting with number {@code first}. */
    public Schedule without(int first, int count) {
        List<Switch> rest = new ArrayList<>(switches);
        rest.subList(first, Math.min(size(), first + count)).clear();
        return new Schedule(rest);
    }
}
