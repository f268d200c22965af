package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.Frame;
import dakotaraptor.explore.run.Spin;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What one thread of a livelock does for ever.
 *
 * @param thread such as "thread 1 (enter)"
 * @param names the variables that it looks at
 * @param frames the programmer's lines that it goes through
 */
public record Loop(int tid, String thread, List<String> names, List<Frame> frames) {
    private static final int MOST_SHOWN = 8;

    /** The threads must still be where they were caught. */
    public static List<Loop> of(Sources sources, List<Spin> spins) {
        return spins.stream()
                .map(spin -> of(sources.of(spin.strand().task().process()), spin))
                .toList();
    }

    private static Loop of(Source source, Spin spin) {
        TaskControlBlock task = spin.strand().task();
        Map<String, Frame> frames = new LinkedHashMap<>();
        Stream.concat(
                        spin.pcs().stream().map(source.info()::ownFrameAt),
                        Stream.of(source.stackOf(task).top()))
                .filter(Objects::nonNull)
                .forEach(frame -> frames.putIfAbsent(frame.hasLine() ? frame.place() : frame.function(), frame));
        List<String> names = spin.addresses().stream()
                .map(address -> source.lockAt(task, address))
                .distinct()
                .toList();
        return new Loop(task.tid(), source.threadName(task), names, List.copyOf(frames.values()));
    }

    /** A few indented lines for each of the first few. */
    public static List<String> lines(List<Loop> loops) {
        List<String> lines = new ArrayList<>();
        for (Loop loop : loops.subList(0, Math.min(loops.size(), MOST_SHOWN))) {
            List<String> names = loop.names.subList(0, Math.min(loop.names.size(), MOST_SHOWN));
            lines.add("  " + loop.thread + " spins" + (names.isEmpty() ? "" : " on ") + String.join(", ", names));
            loop.frames.stream().limit(MOST_SHOWN).forEach(frame -> lines.add("    at " + frame.describe()));
        }
        if (loops.size() > MOST_SHOWN) {
            lines.add("  and " + (loops.size() - MOST_SHOWN) + " more");
        }
        return lines;
    }
}
