package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Hash;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Measures in two ways what one run adds to the search.
 *
 * <p>Its {@link #fingerprint} is the same for runs in which each thread sees the same writes in the same order, however
 * long it spins meanwhile. Once no new one turns up, the search can end.
 *
 * <p>Its <i>features</i> are coarser: "this instruction saw what that one wrote, for the second time". A run with a new
 * feature has got somewhere, and is worth continuing in other ways from there.
 */
final class Coverage implements Observer {
    private static final int MOST_NOVELTIES = 256;

    /** Values below this are told apart: they tend to be states, and larger ones data. */
    private static final int SMALL_VALUE = 16;

    /** Each of so many first occurrences is a feature of its own, and after them each doubling. */
    private static final int COUNTED = 4;

    /** Bounds the host's memory when a program shares a large array. */
    private static final int MOST_TARGETS = 1 << 16;

    private final LongSet known;
    private final List<Novelty> novelties = new ArrayList<>();
    private final LongIntHashMap occurrences = new LongIntHashMap();
    private final LongObjectHashMap<Target> targets = new LongObjectHashMap<>();
    private final List<History> histories = new ArrayList<>();
    private @Nullable Machine machine;

    /** A feature that was not known, and the step that showed it. */
    record Novelty(long feature, long step) {}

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
        final long[] recentReads = new long[COUNTED];

        int reads;

        boolean isNews(long read) {
            for (long recent : recentReads) {
                if (recent == read) {
                    return false;
                }
            }
            recentReads[reads++ & (COUNTED - 1)] = read;
            return true;
        }
    }

    Coverage(LongSet known) {
        this.known = known;
    }

    long fingerprint() {
        long hash = 0;
        for (History history : histories) {
            hash = Hash.of(hash, history.hash);
        }
        return hash;
    }

    List<Novelty> novelties() {
        return novelties;
    }

    @Override
    public void starts(Machine started) {
        machine = started;
    }

    @Override
    public void accesses(Strand strand, long step, long pc, Probe.Access access, long address, int size) {
        Machine on = Objects.requireNonNull(machine);
        boolean writes = access != Probe.Access.LOAD && access != Probe.Access.LOAD_RESERVED;
        long value = on.ram().load(on.hart().debugTranslate(address), 1);
        note(strand, step, pc, writes, Math.min(value, SMALL_VALUE));
    }

    @Override
    public void calls(Strand strand, long step, long pc, Syscall call) {
        long place = Hash.of(pc, Objects.requireNonNull(machine).hart().register(Reg.RA));
        if (strand.target() != Strand.NOTHING) {
            note(strand, step, place, true, 0);
        } else if (call == Syscall.EXIT) {
            historyOf(strand).hash++;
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
        count(Hash.of(Hash.of(history.pc, pc), source, value), step);
        history.pc = pc;
        if (writes) {
            target.history = Hash.of(history.hash, strand.id());
            target.pc = pc;
            target.writer = strand.id();
        }
    }

    private void count(long kind, long step) {
        int times = occurrences.addToValue(kind, 1);
        if ((times <= COUNTED || Integer.bitCount(times) == 1) && novelties.size() < MOST_NOVELTIES) {
            long feature = Hash.of(kind, times);
            if (!known.contains(feature)) {
                novelties.add(new Novelty(feature, step));
            }
        }
    }

    private History historyOf(Strand strand) {
        while (histories.size() <= strand.id()) {
            histories.add(new History());
        }
        return histories.get(strand.id());
    }
}
