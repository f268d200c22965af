package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Effects;
import dakotaraptor.explore.run.Pause;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.explore.run.Strategy;
import dakotaraptor.explore.run.Variation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One run of an exhaustive search. It retraces a path of {@link Branch}es, extends that for as long as the run is worth
 * following, and writes down the {@link Move}s. After that the run goes to its end in the usual order.
 *
 * <p>A thread cannot move while another holds the mutex that it is about to take. Nor can one that has been round a
 * loop in vain: the run without that round is another path's.
 */
final class Descent implements Strategy, Effects {
    static final int MOST_MOVES = 20_000;

    /** Move number n was made at branch n. */
    final List<Move> moves = new ArrayList<>();

    /** The moves that threads were kept from at the end, for want of a mutex. */
    final List<Move> heldUp = new ArrayList<>();

    private final List<Branch> path;
    private final Rules rules;
    private final IntObjectHashMap<Runnable> latestStores = new IntObjectHashMap<>();
    private @Nullable Move move = new Move(0, Strand.NOTHING);
    private int questions;
    private boolean isSound = true;
    private boolean hasSensedTime;

    Descent(List<Branch> path, Rules rules) {
        this.path = path;
        this.rules = rules;
        moves.add(Objects.requireNonNull(move));
    }

    /** Whether the path was all there is to the run, if that has not failed. */
    boolean isSound() {
        return isSound && moves.size() == path.size();
    }

    boolean hasSensedTime() {
        return hasSensedTime;
    }

    @Override
    public Strand choose(Choice choice) {
        Move latest = move;
        if (latest == null) {
            return choice.usual();
        } else if (choice.pause() == Pause.LONG_TURN && choice.current().isBetweenSteps()) {
            return choice.current();
        }
        heldUp.clear();
        Strand chosen = moves.size() < path.size() ? retrace(choice) : extend(choice, latest);
        if (chosen == null) {
            move = null;
            return choice.usual();
        }
        move = new Move(chosen.id(), chosen.wantedMutex());
        moves.add(move);
        questions = 0;
        return chosen;
    }

    private @Nullable Strand retrace(Choice choice) {
        Strand chosen = null;
        for (Strand option : choice.options()) {
            chosen = canMove(option) && option.id() == path.get(moves.size()).thread() ? option : chosen;
        }
        return chosen;
    }

    private @Nullable Strand extend(Choice choice, Move latest) {
        List<Move> covered = path.get(path.size() - 1).coveredAfter(latest);
        BitSet enabled = new BitSet();
        Strand best = null;
        boolean isNeedless = false;
        for (Strand option : choice.options()) {
            isNeedless |= option.hasLoopedInVain();
            if (canMove(option)) {
                enabled.set(option.id());
                if (Branch.isAmong(covered, option.id())) {
                    isNeedless = true;
                } else if (best == null || rank(option, choice) < rank(best, choice)) {
                    best = option;
                }
            }
        }
        if (best == null || moves.size() == MOST_MOVES) {
            isSound = best == null && isNeedless; // If all are held up, the run has to end in a deadlock.
            return null;
        }
        path.add(new Branch(enabled, covered, best.id()));
        return best;
    }

    private boolean canMove(Strand strand) {
        if (strand.isHeldUp()) {
            heldUp.add(new Move(strand.id(), strand.wantedMutex()));
        }
        return !strand.isHeldUp() && !strand.hasLoopedInVain();
    }

    /** The least is tried first. A library's next signal may have to wait for a thread that is leaving its wait. */
    private static int rank(Strand option, Choice choice) {
        if (option.isLeavingWait()) {
            return 0;
        } else if (option == choice.current() && !option.isAsleep()) {
            return choice.pause() == Pause.STEP ? 1 : 4;
        }
        return !option.isAsleep() ? 2 : option == choice.current() ? 5 : 3;
    }

    @Override
    public boolean tries(Variation variation, Strand strand) {
        return move != null
                && switch (variation) {
                    case LONG_DELAY -> true;
                    case SPURIOUS_WAKE_UP -> rules.strict() && strand.spuriousWakeUps() == 0;
                    case WAKE_ORDER -> rules.strict();
                    case HELD_STORE -> rules.weak();
                };
    }

    @Override
    public int vary(Variation variation, int number, int ways) {
        Branch branch = path.get(moves.size() - 1);
        int question = questions++;
        if (variation == Variation.HELD_STORE && number == 0) {
            latestStores.put(branch.thread(), () -> branch.widen(question, ways));
            return branch.answer(question, 1);
        }
        return branch.answer(question, ways);
    }

    /** Until then, to hold the store is no different from making it later. */
    @Override
    public void overtakes(Strand strand) {
        Runnable tryHolding = latestStores.remove(strand.id());
        if (tryHolding != null) {
            tryHolding.run();
        }
    }

    @Override
    public boolean watchesLibraries() {
        return true;
    }

    @Override
    public Effects effects() {
        return this;
    }

    @Override
    public void uses(long target, boolean writes) {
        if (move != null) {
            (writes ? move.writes : move.reads).add(target);
        }
    }

    @Override
    public void usesEverything() {
        if (move != null) {
            move.usesEverything = true;
        }
    }

    @Override
    public void takes(long mutex) {
        if (move != null) {
            move.takes.add(mutex);
            move.frees.remove(mutex);
        }
    }

    @Override
    public void frees(long mutex) {
        if (move != null) {
            move.frees.add(mutex);
        }
    }

    @Override
    public void enables(Strand later) {
        if (move != null) {
            move.enables.add(later.id());
        }
    }

    @Override
    public void follows(Strand ended) {
        if (move != null) {
            move.follows.add(ended.id());
        }
    }

    @Override
    public void sensesTime() {
        hasSensedTime = true;
    }
}
