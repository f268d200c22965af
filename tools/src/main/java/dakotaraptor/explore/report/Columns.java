package dakotaraptor.explore.report;

import dakotaraptor.explore.Names;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Draws events with time going down. Each thread has a column, and the places in the source have the last. A row holds
 * one event, so the columns can overlap: a line belongs to the heading that it starts under. Where even that is too
 * wide, the events are listed turn by turn.
 */
final class Columns {
    private static final int MARGIN = 2;

    private final List<Event> events;
    private final Page page;
    private final Map<Event.Actor, Integer> starts = new TreeMap<>(Comparator.comparingInt(actor -> actor.id));
    private final boolean severalProcesses;
    private final int placeWidth;
    private int placeStart;

    Columns(List<Event> events, Page page) {
        this.events = events;
        this.page = page;
        severalProcesses =
                events.stream().map(event -> event.actor.pid).distinct().count() > 1;
        placeWidth = events.stream()
                .mapToInt(event -> Page.widthOf(event.place()))
                .max()
                .orElse(0);
        events.forEach(event -> starts.put(event.actor, 0));
    }

    void draw() {
        for (boolean withFunctions : new boolean[] {true, false}) {
            for (int pitch = Math.min(page.width(), 2 * Page.USUAL_WIDTH); pitch > 0; pitch--) {
                if (layOut(pitch, withFunctions) <= page.width()) {
                    drawColumns(withFunctions);
                    return;
                }
            }
        }
        drawTurns();
    }

    /** Places the columns, as far apart as their headings need or {@code pitch} allows, and returns their width. */
    private int layOut(int pitch, boolean withFunctions) {
        int start = MARGIN;
        int right = 0;
        placeStart = 0;
        for (Map.Entry<Event.Actor, Integer> column : starts.entrySet()) {
            int heading = Math.max(heading(column.getKey()).length(), Page.widthOf(startOf(column.getKey())));
            int widest = heading;
            for (Event event : events) {
                int width = event.actor == column.getKey() ? Page.widthOf(event.describe(withFunctions)) : 0;
                widest = Math.max(widest, width);
                placeStart = Math.max(placeStart, width == 0 || event.frame == null ? 0 : start + width + MARGIN);
            }
            column.setValue(start);
            right = Math.max(right, start + widest);
            start += Math.max(heading, Math.min(widest, pitch)) + MARGIN;
        }
        return Math.max(right, placeStart + placeWidth);
    }

    private void drawColumns(boolean withFunctions) {
        across(this::heading);
        if (starts.keySet().stream().anyMatch(actor -> !actor.start.isEmpty())) {
            across(Columns::startOf);
        }
        across(actor -> "-".repeat(heading(actor).length()));
        long expected = 0;
        for (Event event : events) {
            skip(event.number - expected);
            String row = " ".repeat(starts.getOrDefault(event.actor, 0)) + event.describe(withFunctions);
            page.line(padded(row, placeStart) + event.place());
            expected = event.number + 1;
        }
    }

    private void across(Function<Event.Actor, String> cell) {
        String row = "";
        for (Map.Entry<Event.Actor, Integer> column : starts.entrySet()) {
            row = padded(row, column.getValue()) + cell.apply(column.getKey());
        }
        page.line(row);
    }

    private void drawTurns() {
        int textStart = Math.min(3 * MARGIN + placeWidth, page.width() / 2);
        Event.Actor turn = null;
        long expected = 0;
        for (Event event : events) {
            skip(event.number - expected);
            if (event.actor != turn) {
                turn = event.actor;
                page.line(" ".repeat(MARGIN) + heading(turn) + " " + startOf(turn));
            }
            String place = padded(" ".repeat(2 * MARGIN) + event.place() + " ", textStart);
            boolean room = Page.widthOf(place + event.describe(true)) <= page.width();
            page.wrap(place + event.describe(room), textStart + MARGIN);
            expected = event.number + 1;
        }
    }

    private void skip(long steps) {
        if (steps > 0) {
            page.line(" ".repeat(MARGIN) + "(" + TextReport.count(steps, "step") + " not shown)");
        }
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(Math.max(0, width - Page.widthOf(text)));
    }

    private String heading(Event.Actor actor) {
        return (severalProcesses ? "process " + actor.pid + " " : "") + "thread " + actor.tid;
    }

    private static String startOf(Event.Actor actor) {
        return actor.start.isEmpty() ? "" : "(" + Names.printable(actor.start) + ")";
    }
}
