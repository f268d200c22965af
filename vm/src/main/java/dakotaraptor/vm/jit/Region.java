package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.CodePage;
import dakotaraptor.vm.cpu.Gate;
import dakotaraptor.vm.cpu.Step;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The code that becomes one JVM method: the steps of one page that have been executed and can be reached from a hot
 * one, nearest first, without following calls. That is usually a function, or the part of it that matters.
 *
 * <p>Control may enter at the root, at the head of a loop, after a call, where a computed jump has landed, and
 * early in a long run of loads or stores.
 */
final class Region {
    /** More registers than this would not fit the host's, and keeping them in locals would only move them twice. */
    private static final int MAX_LOOP_REGISTERS = 12;

    private static final int MAX_TIGHT_REGISTERS = 7;

    /** More accesses in a row than any function needs to save its registers. */
    private static final int LONG_RUN = 14;

    final Tier tier;
    final Step root;
    final CodePage page;

    /** What the root is expected to call, if it is a gate. */
    final @Nullable Gate gate;

    /** In order of address. */
    final List<Node> nodes;

    /** Whether some way leads to a forbidden step. */
    boolean isCutShort;

    private final TreeMap<Integer, Node> byOffset = new TreeMap<>();
    private final List<Node> found = new ArrayList<>();
    private final BitSet forbidden;
    private final int limit;

    /** Gathers at most {@code limit} steps, none of them at a {@code forbidden} offset. */
    Region(List<Step> roots, BitSet forbidden, int limit, Tier tier) {
        this.tier = tier;
        root = roots.get(0);
        this.forbidden = forbidden;
        this.limit = limit;
        page = Objects.requireNonNull(root.page);
        gate = root.gate;
        add(root).isEntry = true;
        int linked = 0;
        for (Step entry : roots) {
            enter(entry);
            while (linked < found.size()) {
                link(found.get(linked++));
            }
        }
        nodes = new ArrayList<>(byOffset.values());
        for (Node node : nodes) {
            node.isEntry |= node.step.translation != null;
        }
        findLongRuns();
        findLiveRegisters();
        findLoops();
    }

    boolean holds(Step step) {
        return byOffset.containsKey((int) step.offset);
    }

    /** Whether the limit may have kept out a step. */
    boolean isFull() {
        return found.size() >= limit;
    }

    /** Whether control can leave the steps at {@code offsets} and come back to them within this region. */
    boolean comesBackTo(BitSet offsets) {
        for (Node node : nodes) {
            Step from = node.step.jumpedFrom;
            boolean comesBack = offsets.get(node.step.offset)
                    ? from != null && !offsets.get(from.offset) && byOffset.containsKey((int) from.offset)
                    : isAmong(node.next, offsets) || isAmong(node.target, offsets);
            if (comesBack) {
                return true;
            }
        }
        return false;
    }

    private static boolean isAmong(@Nullable Node node, BitSet offsets) {
        return node != null && offsets.get(node.step.offset);
    }

    private void link(Node node) {
        Step step = node.step;
        switch (node.flow) {
            case STRAIGHT, CONTROL, DELEGATED -> node.next = reach(step.next);
            case BRANCH -> {
                node.next = reach(step.next);
                node.target = reach(step.target);
            }
            case JUMP -> node.target = reach(step.target);
            case CALL -> node.next = enter(step.neighbour(step.end));
            case INDIRECT -> {
                for (int i = 0; step.isComputedJump() && i < page.steps.length; i++) {
                    Step arrival = page.steps[i];
                    if (arrival != null && arrival.jumpedFrom == step) {
                        enter(arrival);
                    }
                }
            }
            case FINAL -> {}
        }
    }

    private @Nullable Node enter(@Nullable Step step) {
        Node node = reach(step);
        if (node != null) {
            node.isEntry = true;
        }
        return node;
    }

    /** The node for a step that some way leads to, if the region has it or has room for it. */
    private @Nullable Node reach(@Nullable Step step) {
        if (step == null) {
            return null;
        }
        Node node = byOffset.get((int) step.offset);
        if (node == null && admits(step)) {
            node = add(step);
        }
        if (node != null) {
            node.predecessors++;
        }
        return node;
    }

    /** Takes a whole straight run at once, so that a full region ends at branches. */
    private Node add(Step first) {
        Node head = new Node(first);
        for (Node node = head; ; ) {
            byOffset.put((int) node.step.offset, node);
            found.add(node);
            Step next = node.step.next;
            if (node.flow != Node.Flow.STRAIGHT
                    || next == null
                    || byOffset.containsKey((int) next.offset)
                    || !admits(next)) {
                return head;
            }
            node = new Node(next);
        }
    }

    private boolean admits(Step step) {
        isCutShort |= forbidden.get(step.offset);
        return found.size() < limit && !forbidden.get(step.offset);
    }

    /**
     * A trap or a switch of threads often misses in the TLB on the first of a long run of saves or restores. An entry
     * at the second spares the interpreter all the others.
     */
    private void findLongRuns() {
        int length = 0;
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            if (!node.isLoad() && !node.isStore()) {
                length = 0;
            } else if (length == 0 || node.step.rs1 != nodes.get(i - 1).step.rs1) {
                length = 1;
            } else if (++length == LONG_RUN) {
                nodes.get(i - LONG_RUN + 2).isEntry = true;
            }
        }
    }

    private void findLiveRegisters() {
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int i = nodes.size() - 1; i >= 0; i--) {
                Node node = nodes.get(i);
                long later = node.flow == Node.Flow.CALL ? 0 : liveAt(node.next) | liveAt(node.target);
                long live = node.reads() | (later & ~node.writes());
                changed |= live != node.live;
                node.live = live;
            }
        }
    }

    private static long liveAt(@Nullable Node node) {
        return node == null ? 0 : node.live;
    }

    /** A loop is taken to be the addresses between a backward jump and its target. Being wrong only costs loads. */
    private void findLoops() {
        for (int i = 0; i < nodes.size(); i++) {
            Node head = nodes.get(i).target;
            if (head == null || head.step.offset > nodes.get(i).step.offset) {
                continue;
            }
            List<Node> body = nodes.subList(nodes.indexOf(head), i + 1);
            for (Node node : body) {
                long more = head.loopRegisters | (node.reads() & head.live);
                head.loopRegisters = Long.bitCount(more) <= MAX_LOOP_REGISTERS ? more : head.loopRegisters;
            }
            deferSaving(body);
            head.isLoopHead = true;
            head.isEntry = true;
        }
    }

    /** A loop is tight if it holds no other, never leaves translated code, and fits in the host's registers. */
    private static void deferSaving(List<Node> loop) {
        long read = 0;
        long written = 0;
        for (Node node : loop) {
            if (node.isLoopHead
                    || !(node.flow == Node.Flow.STRAIGHT
                            || node.flow == Node.Flow.BRANCH
                            || node.flow == Node.Flow.JUMP)) {
                return;
            }
            read |= node.reads();
            written |= node.writes();
        }
        if (Long.bitCount(read | written) <= MAX_TIGHT_REGISTERS) {
            for (Node node : loop) {
                node.unsaved = written;
            }
        }
    }
}
