package dakotaraptor.explore.check;

import dakotaraptor.explore.check.Lock.Hold;
import dakotaraptor.inspect.model.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Finds cycles in the order in which locks are taken. If each step of a cycle were under way at once, in a thread of
 * its own, none could go on. That cannot happen when two of the steps are made under the same lock, or more of them
 * under one semaphore than it lets in, as the philosophers are by their footman.
 */
final class LockOrder {
    /** Of the locks that a thread holds, only the latest few count. */
    private static final int MOST_HELD = 16;

    /** How many different sets of other locks are kept for one pair. */
    private static final int MOST_VARIANTS = 4;

    /** How many steps one search tries. */
    private static final int MOST_TRIES = 2000;

    private static final int LONGEST_CYCLE = 128;
    private static final int MOST_STEPS_SHOWN = 5;
    private static final int EDGE_BYTES = 256;

    private final Scene scene;
    private int triesLeft;

    /** A thread that had {@code from} waited for {@code to}, while the {@code gates} kept others out. */
    record Edge(Hold from, Hold to, List<Lock> gates) {}

    LockOrder(Scene scene) {
        this.scene = scene;
    }

    /** The thread has taken a lock that it was ready to wait for. */
    void taken(Timeline thread, List<Hold> allHeld, Hold next) {
        if (allHeld.isEmpty() || next.lock().isSemaphore || next.lock().retired) {
            return;
        }
        List<Hold> held = allHeld.subList(Math.max(0, allHeld.size() - MOST_HELD), allHeld.size());
        List<Lock> gates = new ArrayList<>(held.size());
        for (Hold hold : held) {
            if (!hold.shared() && !gates.contains(hold.lock())) {
                gates.add(hold.lock());
            }
        }
        for (Hold hold : held) {
            Edge edge = new Edge(hold, next, gates);
            if (!hold.lock().isSemaphore && !hold.lock().retired && add(thread, edge)) {
                List<Edge> path = new ArrayList<>(List.of(edge));
                triesLeft = MOST_TRIES;
                if (closes(path)) {
                    warn(thread, path);
                }
            }
        }
    }

    /** Returns whether it is news: one with fewer gates can be part of any cycle that this one can. */
    private boolean add(Timeline thread, Edge edge) {
        List<Edge> variants = edge.from().lock().before.getOrDefault(edge.to().lock(), List.of());
        for (Edge old : variants) {
            boolean asBlocking = (!old.from().shared() || edge.from().shared())
                    && (!old.to().shared() || edge.to().shared());
            if (asBlocking && edge.gates().containsAll(old.gates())) {
                return false;
            }
        }
        if (variants.size() == MOST_VARIANTS || !thread.space.share.take(EDGE_BYTES)) {
            return false;
        }
        if (scene.explains()) {
            edge.from().lock().name(thread.space.source, thread.task);
            edge.to().lock().name(thread.space.source, thread.task);
        }
        return edge.from()
                .lock()
                .before
                .computeIfAbsent(edge.to().lock(), unused -> new ArrayList<>(1))
                .add(edge);
    }

    /** Extends the path until it comes back to its start. No lock comes twice, since that would be a gate. */
    private boolean closes(List<Edge> path) {
        Hold wanted = path.get(path.size() - 1).to();
        if (wanted.lock() == path.get(0).from().lock()) {
            return !wanted.shared() || !path.get(0).from().shared();
        }
        for (Map.Entry<Lock, List<Edge>> step : wanted.lock().before.entrySet()) {
            for (Edge edge : step.getValue()) {
                if (triesLeft-- <= 0 || path.size() == LONGEST_CYCLE) {
                    return false;
                }
                if (!(wanted.shared() && edge.from().shared()) && !step.getKey().retired && fits(edge, path)) {
                    path.add(edge);
                    if (closes(path)) {
                        return true;
                    }
                    path.remove(path.size() - 1);
                }
            }
        }
        return false;
    }

    private static boolean fits(Edge edge, List<Edge> path) {
        for (Lock gate : edge.gates()) {
            long inside =
                    path.stream().filter(other -> other.gates().contains(gate)).count();
            if (inside >= (gate.isSemaphore ? gate.capacity : 1) && (gate.capacity > 0 || !gate.isSemaphore)) {
                return false;
            }
        }
        return path.stream()
                .noneMatch(other -> other.from().lock() == edge.from().lock());
    }

    private void warn(Timeline thread, List<Edge> found) {
        List<Edge> cycle = new ArrayList<>(found.subList(1, found.size()));
        cycle.add(found.get(0));
        Source source = thread.space.source;
        String key = cycle.stream()
                .map(edge -> Races.lineOf(edge.to().taken()))
                .sorted()
                .distinct()
                .collect(Collectors.joining(" "));
        scene.warn(Warning.Kind.LOCK_ORDER, key, thread.space, () -> {
            List<String> names = new ArrayList<>();
            List<Warning.Act> acts = new ArrayList<>();
            for (Edge edge : cycle) {
                String first = edge.from().lock().name(source, thread.task);
                String second = edge.to().lock().name(source, thread.task);
                names.add(first);
                if (names.size() < MOST_STEPS_SHOWN || names.size() == cycle.size()) {
                    acts.add(edge.to()
                            .who()
                            .act(
                                    "holds " + first + " and locks " + second,
                                    edge.to().taken()));
                }
            }
            String locks = String.join(" -> ", names) + " -> " + names.get(0);
            return new Scene.Words(String.join(", ", names), "a cycle in the order of locks, " + locks + ",", acts);
        });
    }
}
