package dakotaraptor.explore.report;

import dakotaraptor.explore.run.Strand;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Picks the events that matter. Those are the ones nearest to where a thread is preempted, to where it goes on, and to
 * the end, and above all the ones about the variable or lock that it was preempted at.
 */
final class Excerpt {
    // How fast an event's interest falls with its distance.
    private static final int IN_FOCUS = 1;
    private static final int CALL = 3;
    private static final int ACCESS = 6;

    /** Of more preemptions than can be shown with what surrounds them, only the first few are. */
    private static final int MOST_PREEMPTIONS = 6;

    private static final int FIRST_PREEMPTIONS = 2;

    private Excerpt() {}

    /** So many of the events, and each that would take no more room than saying that it is left out. */
    static List<Event> toShow(List<Event> events, int most) {
        Set<Long> chosen = of(events, most).stream().map(event -> event.number).collect(Collectors.toSet());
        chosen.add(-1L);
        return events.stream()
                .filter(event -> chosen.contains(event.number)
                        || (chosen.contains(event.number - 1) && chosen.contains(event.number + 1)))
                .toList();
    }

    /** At most so many of the events, in their order. */
    static List<Event> of(List<Event> events, int most) {
        if (events.size() <= most) {
            return events;
        }
        Set<Long> focus = new HashSet<>();
        long[] distances = distances(events, anchors(events, focus));
        return IntStream.range(0, events.size())
                .boxed()
                .sorted(Comparator.comparingLong(i -> distances[i] * weight(events.get(i), focus)))
                .limit(most)
                .sorted()
                .map(events::get)
                .toList();
    }

    /** The indexes, ascending, of what must be shown. Adds the targets on either side of a preemption to the focus. */
    private static List<Integer> anchors(List<Event> events, Set<Long> focus) {
        List<Integer> anchors = new ArrayList<>();
        Map<Event.Actor, Event> latest = new HashMap<>();
        Set<Event.Actor> stopped = new HashSet<>();
        long preemptions = events.stream()
                .filter(event -> event.kind == Event.Kind.PREEMPTION)
                .count();
        long left = preemptions > MOST_PREEMPTIONS ? FIRST_PREEMPTIONS : preemptions;
        int warnings = 0;
        for (int i = 0; i < events.size(); i++) {
            Event event = events.get(i);
            Event before = latest.put(event.actor, event);
            if (event.kind == Event.Kind.PREEMPTION && left-- > 0) {
                focus.add(event.target);
                focus.add(before == null ? event.target : before.target);
                stopped.add(event.actor);
                anchors.add(i);
            } else if (event.kind == Event.Kind.WARNING && warnings++ < FIRST_PREEMPTIONS) {
                focus.add(event.target);
                anchors.add(i);
            } else if (stopped.remove(event.actor) || i == events.size() - 1) {
                anchors.add(i);
            }
        }
        return anchors;
    }

    private static long[] distances(List<Event> events, List<Integer> anchors) {
        long[] distances = new long[events.size()];
        int next = 0;
        for (int i = 0; i < distances.length; i++) {
            next += anchors.get(next) < i ? 1 : 0;
            long number = events.get(i).number;
            long ahead = events.get(anchors.get(next)).number - number;
            distances[i] = next == 0 ? ahead : Math.min(ahead, number - events.get(anchors.get(next - 1)).number);
        }
        return distances;
    }

    private static int weight(Event event, Set<Long> focus) {
        if (event.target != Strand.NOTHING && focus.contains(event.target)) {
            return IN_FOCUS;
        }
        return event.kind == Event.Kind.ACCESS ? ACCESS : CALL;
    }
}
