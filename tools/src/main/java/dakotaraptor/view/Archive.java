package dakotaraptor.view;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.GZIPOutputStream;

/**
 * What a saved page holds in place of a machine: the timeline, the state at each event, and the state at each
 * instruction of the first context switch.
 */
final class Archive {
    /** How much is saved at most. A browser has to parse it all, and each thread of each state takes time to read. */
    record Bounds(int states, long threadsInAll, long characters) {
        static final Bounds USUAL = new Bounds(20_000, 1_000_000, 48 << 20);
    }

    /** In instructions: more than the way from a trap to {@code __switch}, and than the way on to user mode. */
    private static final int WAY_IN = 150;

    private static final int WAY_OUT = 300;

    private static final Set<Event.Kind> LEAVINGS =
            Set.of(Event.Kind.PREEMPTED, Event.Kind.YIELDS, Event.Kind.BLOCKS, Event.Kind.EXITS);

    private final Parts parts = new Parts();
    private final List<String> states = new ArrayList<>();
    private final Timeline timeline;

    /** Takes the states of a session whose recording is complete. */
    Archive(Session session, Bounds bounds) {
        Timeline whole = session.timeline(0, Integer.MAX_VALUE);
        long threads = 0;
        long last = -1;
        for (long moment : moments(whole)) {
            Pictures pictures = session.at(moment);
            if (pictures.playback().now() == last) {
                continue; // The moment falls inside a gate.
            }
            State state = pictures.state(Pictures.NO_PROCESS);
            states.add(parts.add(state));
            last = state.at();
            threads += state.tasks().processes().stream()
                    .mapToInt(process -> process.tasks().size())
                    .sum();
            if (states.size() >= bounds.states()
                    || threads >= bounds.threadsInAll()
                    || parts.characters() >= bounds.characters()) {
                break;
            }
        }
        timeline = last == whole.end() ? whole : cut(whole, last);
    }

    Timeline timeline() {
        return timeline;
    }

    /** As JSON, compressed with gzip and written in Base64. */
    String encode() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Writer json = new OutputStreamWriter(new GZIPOutputStream(bytes), StandardCharsets.UTF_8)) {
            json.write("{\"timeline\":" + Wire.JSON.toJson(timeline) + ",\"states\":" + states + ",\"parts\":[");
            json.write(String.join(",", parts.all()));
            json.write("]}");
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    private static NavigableSet<Long> moments(Timeline whole) {
        long opening = Math.max(0, whole.opening());
        NavigableSet<Long> moments = new TreeSet<>(List.of(0L, opening, whole.end()));
        whole.events().forEach(event -> moments.add(event.at()));
        whole.marks().forEach(mark -> moments.add(mark.at()));
        whole.events().stream()
                .filter(event -> event.at() > opening && LEAVINGS.contains(event.kind()))
                .filter(event -> whole.lanes().get(event.lane()).pid() >= 0)
                .findFirst()
                .ifPresent(leaving -> {
                    for (long moment = leaving.at() - WAY_IN; moment < leaving.at() + WAY_OUT; moment++) {
                        moments.add(moment);
                    }
                });
        return moments.subSet(0L, true, whole.end(), true);
    }

    private Timeline cut(Timeline whole, long end) {
        List<Event> events =
                whole.events().stream().filter(event -> event.at() <= end).toList();
        int lanes = (int) events.stream()
                .filter(event -> event.kind() == Event.Kind.CREATED)
                .count();
        String remark =
                String.format(Locale.ROOT, "The saved file stops at its bound, after %,d states.", states.size());
        return new Timeline(
                whole.title(),
                whole.opening(),
                end,
                Timeline.Status.FULL,
                remark,
                whole.lanes().subList(0, lanes),
                whole.marks().stream().filter(mark -> mark.at() <= end).toList(),
                events,
                false);
    }
}
