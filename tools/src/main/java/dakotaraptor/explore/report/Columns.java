package dakotaraptor.explore.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Draws events with a column for each thread and time going down. A row holds one event, so when the page is too
 * narrow the columns can overlap: a line belongs to the heading that it starts under.
 */
final class Columns {
    private static final int PAGE_WIDTH = 120;
    private static final int MARGIN = 2;

    private final List<Event> events;
    private final Map<Event.Actor, Integer> starts = new TreeMap<>(Comparator.comparingInt(Event.Actor::id));
    private final boolean severalProcesses;

    Columns(List<Event> events) {
        this.events = events;
        severalProcesses =
                events.stream().map(event -> event.actor.pid()).distinct().count() > 1;
        events.forEach(event -> starts.put(event.actor, 0));
        int widest = PAGE_WIDTH;
        while (layOut(widest) > PAGE_WIDTH && widest > 0) {
            widest--;
        }
    }

    List<String> lines() {
        StringBuilder headings = new StringBuilder();
        StringBuilder rules = new StringBuilder();
        starts.forEach((actor, start) -> {
            headings.append(" ".repeat(start - headings.length())).append(heading(actor));
            rules.append(" ".repeat(start - rules.length()))
                    .append("-".repeat(heading(actor).length()));
        });
        List<String> lines = new ArrayList<>(List.of(headings.toString(), rules.toString()));
        long expected = 0;
        for (Event event : events) {
            long skipped = event.number - expected;
            if (skipped > 0) {
                lines.add(" ".repeat(MARGIN) + "(" + TextReport.count(skipped, "step") + " not shown)");
            }
            lines.add(" ".repeat(starts.getOrDefault(event.actor, 0)) + event);
            expected = event.number + 1;
        }
        return lines;
    }

    /** Places the columns, none more than {@code widest} from the next, and returns the width of the whole. */
    private int layOut(int widest) {
        int start = MARGIN;
        int right = 0;
        for (Map.Entry<Event.Actor, Integer> column : starts.entrySet()) {
            int width = events.stream()
                    .filter(event -> event.actor.equals(column.getKey()))
                    .mapToInt(event -> event.toString().length())
                    .max()
                    .orElse(0);
            column.setValue(start);
            right = Math.max(right, start + width);
            start += Math.max(heading(column.getKey()).length(), Math.min(width, widest)) + MARGIN;
        }
        return right;
    }

    private String heading(Event.Actor actor) {
        return (severalProcesses ? "process " + actor.pid() + " " : "") + "thread " + actor.tid();
    }
}
