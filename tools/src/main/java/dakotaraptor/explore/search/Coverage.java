package dakotaraptor.explore.search;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.explore.run.Hash;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Pause;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Measures in two ways what one run adds to the search.
 *
 * <p>Its {@link #fingerprint} is the same for runs in which each thread sees the same writes in the same order, however
 * long it spins meanwhile. Once no new one turns up, the search can end.
 *
 * <p>Its <i>features</i> are coarser, and make {@link Leads}. A path is "after that instruction, this one saw what the
 * other one wrote, for the second time". A value is "the thread's ninth step found a 1 from another thread".
 */
final class Coverage implements Observer {
    /** How many of a thread's first steps have their values noted. */
    private static final int EARLY_STEPS = 64;

    /** Each of so many first occurrences is a feature of its own, and after them each doubling. */
    private static final int COUNTED = 4;

    /** How many reads a waiting loop may have. */
    private static final int LOOP_LENGTH = 4;

    /** Bounds the host's memory when a program shares a large array. */
    private static final int MOST_TARGETS = 1 << 16;

    final Leads.Scout paths;
    final Leads.Scout values;
    final PrivateWork.Samples samples = new PrivateWork.Samples();

    private final LongIntHashMap occurrences = new LongIntHashMap();
    private final LongObjectHashMap<Target> targets = new LongObjectHashMap<>();
    private final List<History> histories = new ArrayList<>();
    private @Nullable Machine machine;

    /** The latest write to a word or a kernel object. */
    private static final class Target {
        long history;
        long pc;
        int writer = -1;
    }

    /** What one thread has seen and done. */
    private static final class History {
        long hash;
        long pc;

        /** What it saw lately. To see it again is to go round a loop in vain. */
        final long[] recent = new long[LOOP_LENGTH];

        int steps;

        boolean isNews(long sight) {
            for (long earlier : recent) {
                if (earlier == sight) {
                    return false;
                }
            }
            recent[steps++ % LOOP_LENGTH] = sight;
            return true;
        }
    }

    Coverage(Leads.Scout paths, Leads.Scout values) {
        this.paths = paths;
        this.values = values;
    }

    long fingerprint() {
        long hash = 0;
        for (History history : histories) {
            hash = Hash.of(hash, history.hash);
        }
        return hash;
    }

    @Override
    public void starts(Machine started) {
        machine = started;
    }

    @Override
    public void ends() {
        machine = null;
    }

    @Override
    public void accesses(Strand strand, long step, long pc, Probe.Access access, long address, int size) {
        Machine on = Objects.requireNonNull(machine);
        boolean writes = access.writes();
        long lowByte = on.ram().load(on.hart().debugTranslate(address), 1);
        note(strand, step, pc, writes, lowByte);
        samples.addShared(pc);
    }

    @Override
    public void samples(long pc, long address) {
        samples.addPrivate(pc, address);
    }

    @Override
    public void calls(Strand strand, long step, long pc, Syscall call) {
        long place = Hash.of(pc, Objects.requireNonNull(machine).hart().register(Reg.RA));
        if (strand.target() != Strand.NOTHING) {
            note(strand, step, place, true, 0);
        }
    }

    @Override
    public void enters(Strand strand, long step, Call call) {
        if (strand.target() != Strand.NOTHING && call.routine() != Routine.OTHER) {
            note(strand, step, Hash.of(call.returnAddress(), call.entry()), true, 0);
        }
    }

    /** A thread that has ended differs from one that its process's end has cut short. */
    @Override
    public void switches(Strand from, Pause why, Strand to) {
        if (from.task().hasExited()) {
            historyOf(from).hash++;
        }
    }

    private void note(Strand strand, long step, long pc, boolean writes, long value) {
        History history = historyOf(strand);
        Target target = targets.size() < MOST_TARGETS
                ? targets.getIfAbsentPut(strand.target(), Target::new)
                : targets.getIfAbsent(strand.target(), Target::new);
        long sight = Hash.of(pc, strand.target(), target.history);
        if (!history.isNews(sight)) {
            return;
        }
        history.hash = Hash.of(history.hash, sight);
        long source = target.writer == strand.id() ? -target.pc : target.pc;
        long path = Hash.of(history.pc, pc, source);
        int times = occurrences.addToValue(path, 1);
        if (times <= COUNTED || Integer.bitCount(times) == 1) {
            paths.sees(Hash.of(path, times), step);
        }
        if (target.writer != strand.id() && history.steps <= EARLY_STEPS) {
            values.sees(Hash.of(pc, history.steps, value), step);
        }
        history.pc = pc;
        if (writes) {
            target.history = Hash.of(history.hash, strand.id());
            target.pc = pc;
            target.writer = strand.id();
        }
    }

    private History historyOf(Strand strand) {
        while (histories.size() <= strand.id()) {
            histories.add(new History());
        }
        return histories.get(strand.id());
    }
}
