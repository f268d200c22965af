package dakotaraptor.view;

import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Pause;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Probe;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Watches a schedule being replayed, for its preemptions and for the accesses that each brings into conflict. */
final class Conflicts implements Observer {
    private static final int MOST_PREEMPTIONS = 8;

    /** How many of a thread's accesses count as near a preemption, on either side of it. */
    private static final int NEAR = 64;

    private final Hart hart;
    private final Map<TaskControlBlock, List<Access>> latest = new HashMap<>();
    private final List<Preemption> preemptions = new ArrayList<>();
    private @Nullable TaskControlBlock running;

    /** A load or a store by the program's own code. Its instruction is next at the moment {@code at}. */
    record Access(long at, TaskControlBlock task, long address, int size, boolean writes) {
        long word() {
            return address & -Long.BYTES;
        }

        boolean conflictsWith(Access other) {
            return (writes || other.writes) && address < other.address + other.size && other.address < address + size;
        }
    }

    Conflicts(Hart hart) {
        this.hart = hart;
    }

    /** For each preemption, the last moment at which the thread is in user mode. */
    List<Long> preemptions() {
        return preemptions.stream().map(preemption -> preemption.at).toList();
    }

    /** By their moments. More may come as the run goes on. */
    NavigableMap<Long, Access> accesses() {
        NavigableMap<Long, Access> all = new TreeMap<>();
        preemptions.forEach(preemption -> preemption.conflicts().forEach(access -> all.put(access.at(), access)));
        return all;
    }

    @Override
    public BootOptions attach(Machine machine, Calls calls, BootOptions options) {
        hart.addProbe(new Probe() {
            @Override
            public boolean watchesUserEffectsOnly() {
                return true;
            }

            @Override
            public boolean ignores(long pc) {
                return !calls.isOwn(pc);
            }

            @Override
            public boolean beforeAccess(long pc, Probe.Access access, long address, int size) {
                if (running != null && access != Probe.Access.FENCE && !ignores(pc)) {
                    note(new Conflicts.Access(hart.executed(), running, address, size, access.writes()));
                }
                return false;
            }
        });
        return options;
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        running = task;
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        latest.remove(task);
    }

    @Override
    public void switches(Strand from, Pause why, Strand to) {
        if (why == Pause.STEP && preemptions.size() < MOST_PREEMPTIONS) {
            List<Access> before = latest.getOrDefault(from.task(), List.of());
            before = before.subList(Math.max(0, before.size() - NEAR), before.size());
            preemptions.add(new Preemption(hart.executed(), from.task(), from.target(), List.copyOf(before)));
        }
    }

    private void note(Access access) {
        List<Access> own = latest.computeIfAbsent(access.task(), unused -> new ArrayList<>());
        if (own.size() == 2 * NEAR) {
            own.subList(0, NEAR).clear();
        }
        own.add(access);
        for (Preemption preemption : preemptions) {
            preemption.note(access);
        }
    }

    /** One thread's accesses on either side of its preemption, and those that its siblings make in between. */
    private static final class Preemption {
        private static final int MOST_WORDS = 10_000;
        private static final int MOST_PER_WORD = 8;

        /** Only the thread's nearest conflicts are marked, so many on either side. */
        private static final int MOST_ON_A_SIDE = 2;

        final long at;
        private final TaskControlBlock task;
        private final long putOff;
        private final List<Access> before;
        private final List<Access> after = new ArrayList<>();

        /** Each sibling's first read and first write of a word. */
        private final Map<Long, List<Access>> between = new HashMap<>();

        /** {@code putOff} is the word that the thread was about to use, if any. */
        Preemption(long at, TaskControlBlock task, long putOff, List<Access> before) {
            this.at = at;
            this.task = task;
            this.putOff = putOff;
            this.before = before;
        }

        void note(Access access) {
            if (access.task() == task) {
                if (after.size() < NEAR) {
                    after.add(access);
                }
            } else if (after.isEmpty() && access.task().process() == task.process() && hasRoomFor(access)) {
                List<Access> known = between.computeIfAbsent(access.word(), unused -> new ArrayList<>());
                if (known.size() < MOST_PER_WORD && known.stream().noneMatch(other -> repeats(access, other))) {
                    known.add(access);
                }
            }
        }

        private boolean hasRoomFor(Access access) {
            return between.size() < MOST_WORDS || access.word() == putOff || between.containsKey(access.word());
        }

        private static boolean repeats(Access access, Access other) {
            return access.task() == other.task()
                    && access.address() == other.address()
                    && access.writes() == other.writes();
        }

        List<Access> conflicts() {
            List<Access> found = new ArrayList<>();
            List<Access> backwards = new ArrayList<>(before);
            Collections.reverse(backwards);
            addNearest(backwards, found);
            addNearest(after, found);
            if (after.isEmpty()) {
                // The run ended before the thread could go on, so the others came too early for it.
                found.addAll(between.getOrDefault(putOff, List.of()));
            }
            return found;
        }

        private void addNearest(List<Access> side, List<Access> found) {
            Set<Long> addresses = new HashSet<>();
            for (Access own : side) {
                List<Access> others = between.getOrDefault(own.word(), List.of()).stream()
                        .filter(own::conflictsWith)
                        .toList();
                if (!others.isEmpty() && addresses.size() < MOST_ON_A_SIDE && addresses.add(own.address())) {
                    found.add(own);
                    found.addAll(others);
                }
            }
        }
    }
}
