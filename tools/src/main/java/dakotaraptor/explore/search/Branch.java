package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Strand;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** A choice on the path that an exhaustive search is following: what has been tried there, and what is still to be. */
final class Branch {
    /** The threads that could move. */
    private final BitSet enabled;
    /** Those that have been tried or have to be. */
    private final BitSet needed = new BitSet();
    /** The sleep set: moves that need not be tried here, since a run that makes them first has been. */
    private final List<Move> covered;

    /** The answers that the move on the path gets about its variations, and how many there were to pick from. */
    private final IntArrayList answers = new IntArrayList();

    private final IntArrayList ways = new IntArrayList();
    private int thread;
    private int finished;

    /** All the ways that the move has gone so far. */
    private Move tried;

    Branch(BitSet enabled, List<Move> covered, int thread) {
        this.enabled = enabled;
        this.covered = covered;
        this.thread = thread;
        tried = new Move(thread, Strand.NOTHING);
        needed.set(thread);
    }

    /** The thread that moves on the path. */
    int thread() {
        return thread;
    }

    /** The answer to one of its move's questions, which are numbered in their order. */
    int answer(int question, int among) {
        if (question == answers.size()) {
            answers.add(0);
            ways.add(among);
        }
        return answers.get(question);
    }

    /** The question has turned out to have so many answers that matter. */
    void widen(int question, int among) {
        ways.set(question, among);
    }

    /** The moves that stay covered after the one that was made here. */
    List<Move> coveredAfter(Move made) {
        List<Move> still = new ArrayList<>(covered);
        still.removeIf(move -> !move.commutesWith(made));
        return still;
    }

    static boolean isAmong(List<Move> moves, int thread) {
        for (Move move : moves) {
            if (move.thread == thread) {
                return true;
            }
        }
        return false;
    }

    void made(Move move) {
        tried.include(move);
    }

    /** Sees to it that one of these threads is tried here. */
    void needOneOf(BitSet threads) {
        if (threads.intersects(needed) || threads.stream().anyMatch(other -> isAmong(covered, other))) {
            return;
        }
        threads.and(enabled);
        if (threads.isEmpty()) {
            needAll();
        } else {
            needed.set(threads.nextSetBit(0));
        }
    }

    void needAll() {
        needed.or(enabled);
    }

    /** Turns the path to the next thing to try here, and returns whether there is one. */
    boolean advance() {
        for (int last = answers.size() - 1; last >= 0; last--) {
            if (answers.get(last) + 1 < ways.get(last)) {
                answers.set(last, answers.get(last) + 1);
                return true;
            }
            answers.removeAtIndex(last);
            ways.removeAtIndex(last);
        }
        covered.add(tried);
        finished++;
        thread = needed.stream()
                .filter(other -> !isAmong(covered, other))
                .findFirst()
                .orElse(-1);
        tried = new Move(thread, Strand.NOTHING);
        return thread >= 0;
    }

    /** The part of what lies beyond this choice that is done, given that for the present move. */
    double share(double ofThisMove) {
        double part = ofThisMove;
        for (int question = answers.size() - 1; question >= 0; question--) {
            part = (answers.get(question) + part) / ways.get(question);
        }
        long left = needed.stream().filter(other -> !isAmong(covered, other)).count();
        return (finished + part) / (finished + left);
    }
}
