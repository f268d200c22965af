package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Plan;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Runner;
import dakotaraptor.explore.run.SharedMemory;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.schedule.Schedule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Makes a run for every order that matters, depth first, by dynamic partial-order reduction.
 *
 * <p>Only accesses to memory that is known to be shared are choices. When a run finds more such memory, the search
 * starts again. So the one that finishes has seen every conflict there is.
 */
final class Prover {
    private final Rules rules;
    private final SharedMemory shared = new SharedMemory();
    private final List<Branch> path = new ArrayList<>();

    /** The branch at which the next run leaves the last. */
    private int turn;

    private long runs;
    private boolean isSound;
    private boolean hasSensedTime;

    Prover(Rules rules) {
        this.rules = rules;
        startOver();
    }

    /** Saves it from finding out for itself, and so from starting again. It must not have made a run. */
    void knows(SharedMemory known) {
        shared.addAll(known);
    }

    private void startOver() {
        path.clear();
        path.add(new Branch(new BitSet(), new ArrayList<>(), 0));
        turn = 0;
        isSound = true;
    }

    long runs() {
        return runs;
    }

    boolean isFinished() {
        return path.isEmpty();
    }

    /** Whether each run so far was followed to its end. */
    boolean isSound() {
        return isSound;
    }

    /** Makes the next run. After one that fails or is abandoned, it cannot go on. */
    Run run(Runner runner, long limit, Observer observer) {
        Descent descent = new Descent(path, rules);
        Run run = runner.run(new Plan(Schedule.USUAL, -1, descent), shared, limit, observer);
        if (run.verdict() instanceof Verdict.Abandoned) {
            return run;
        }
        runs++;
        hasSensedTime |= descent.hasSensedTime();
        if (!run.discovered().isEmpty()) {
            shared.addAll(run.discovered());
            startOver();
        } else if (!run.verdict().isFailure()) {
            isSound &= descent.isSound()
                    && !run.verdict().isCutOff()
                    && run.schedule().size() < Schedule.MOST_SWITCHES;
            backtrack(descent, run.threads());
        }
        return run;
    }

    private void backtrack(Descent descent, int threads) {
        for (int number = turn; number < descent.moves.size(); number++) {
            path.get(number).made(descent.moves.get(number));
        }
        Reversals.find(descent, path, threads, turn);
        while (!path.isEmpty() && !path.get(path.size() - 1).advance()) {
            path.remove(path.size() - 1);
        }
        turn = path.size() - 1;
    }

    Proof proof() {
        double share = isFinished() ? 1 : 0;
        for (int number = path.size() - 1; number >= 0; number--) {
            share = path.get(number).share(share);
        }
        return new Proof(runs, share, bounds());
    }

    private List<String> bounds() {
        List<String> bounds = new ArrayList<>();
        bounds.add("This build of the program, with these arguments and this input.");
        bounds.add(
                rules.weak()
                        ? "A thread's last 16 stores may wait, and come out in any order that fences allow. Loads are"
                                + " not reordered, and atomics and calls bring all stores out."
                        : "Memory is sequentially consistent (see --weak).");
        bounds.add(
                rules.strict()
                        ? "Each thread may wake spuriously once, and a signal wakes any waiter that the library could."
                        : "No wait returns spuriously, and a signal wakes the oldest waiter (see --strict).");
        bounds.add("Any thread may be delayed for any time, and any wait with a timeout may time out.");
        bounds.add(
                "A library call is one step until it has to wait, and the addresses that malloc gives do not matter.");
        if (hasSensedTime) {
            bounds.add("The program reads a clock or sets a timer, and only this machine's speed was tried.");
        }
        return bounds;
    }
}
