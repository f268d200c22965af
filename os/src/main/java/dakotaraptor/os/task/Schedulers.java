package dakotaraptor.os.task;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;

/** The policies that {@code --scheduler} can name. */
public final class Schedulers {
    private static final Map<String, Supplier<Scheduler>> BY_NAME =
            Map.of("round-robin", Schedulers::roundRobin, "fifo", () -> new QueueScheduler(Scheduler.UNLIMITED));

    private Schedulers() {}

    /** The book's policy, and the default: every tick goes to the next task. */
    public static Scheduler roundRobin() {
        return new QueueScheduler(1);
    }

    public static Optional<Scheduler> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name)).map(Supplier::get);
    }

    public static List<String> names() {
        return List.copyOf(new TreeSet<>(BY_NAME.keySet()));
    }
}
