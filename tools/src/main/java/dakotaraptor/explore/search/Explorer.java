package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Plan;
import dakotaraptor.explore.run.Remark;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Runner;
import dakotaraptor.explore.run.SharedMemory;
import dakotaraptor.explore.run.Subject;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.schedule.Schedule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * One search: call {@link #search} once, and then perhaps {@link #replay} what it found. It goes in rounds, during
 * which what it knows stands still, and learns from each round's runs in their order.
 */
public final class Explorer implements AutoCloseable {
    private static final int LARGEST_ROUND = 64;

    /** The instructions that a round aims at: long runs learn from each other sooner. */
    private static final long ROUND_INSTRUCTIONS = 20_000_000;

    // The search ends early once there have been so many runs with nothing new, so many for each choice point of a
    // run, and so many times as many as came before.
    private static final int QUIET_RUNS = 2000;
    private static final int QUIET_RUNS_PER_CHOICE = 200;
    private static final int QUIET_FACTOR = 4;

    // An exhaustive search begins after so many samples, which find shallow bugs and most of the shared memory. From
    // then on a round has so many of its runs for each sample, in case it is too large to get far.
    private static final int FIRST_SAMPLES = 32;
    private static final int PROOF_RUNS_PER_SAMPLE = 4;

    /** Bounds the host's memory in a very long search. */
    private static final int MOST_FINGERPRINTS = 1 << 22;

    private static final int MOST_OF_A_KIND = 8;

    private final Budget budget;
    private final Workers workers;
    private final Planner planner;
    private final Lengths lengths;
    private final @Nullable Prover prover;
    private final SharedMemory shared = new SharedMemory();
    private final LongHashSet fingerprints = new LongHashSet();
    private final long start = System.nanoTime();
    private final List<Sighting> sightings = new ArrayList<>();
    private final Map<String, Set<String>> keysByKind = new HashMap<>();
    private @Nullable Run firstCutOff;
    private Tally tally = Tally.NOTHING;
    private long lastNews;

    public Explorer(Subject subject, Budget budget) {
        this.budget = budget;
        workers = new Workers(subject, budget.workers());
        planner = new Planner(budget.seed(), subject.rules());
        lengths = new Lengths(budget.steps());
        prover = subject.rules().exhaustive() ? new Prover(subject.rules()) : null;
    }

    /**
     * Searches, and tells {@code progress} after each round.
     *
     * @throws NoAnswerException if a run cannot be stopped when the time is up
     */
    public Finding search(Consumer<Tally> progress) {
        long deadline = start + budget.time().toNanos();
        while (true) {
            Run failed = runRound(deadline);
            tally = tally.after(Duration.ofNanos(System.nanoTime() - start));
            if (failed != null) {
                return new Finding.Failure(tally, new Shrinker(workers, planner, shared, failed).shrink());
            }
            progress.accept(tally);
            Finding.End end = end(System.nanoTime() - deadline > 0);
            if (end != null) {
                return new Finding.Clean(tally, end);
            }
        }
    }

    private Finding.@Nullable End end(boolean isLate) {
        if (prover != null && prover.isFinished()) {
            return prover.isSound() && tally.outOfSteps() == 0 ? Finding.End.PROVED : Finding.End.INCOMPLETE;
        } else if (runsLeft() == 0 && (isLate || !lengths.mayGrow())) {
            return Finding.End.RUNS;
        } else if (budget.runs().isEmpty() && !lengths.mayGrow() && isSaturated()) {
            return Finding.End.SATURATED;
        }
        return isLate ? Finding.End.TIME : null;
    }

    private long runsLeft() {
        return budget.runs().orElse(Long.MAX_VALUE) - tally.runs();
    }

    /**
     * Repeats a failing run for an observer, who hears of all the memory that the search found to be shared. It needs
     * no limit: such a run ends by itself, or is cut off after its race.
     */
    public Run replay(Schedule schedule, Observer observer) {
        return workers.runner().replay(Plan.replay(schedule), shared, Long.MAX_VALUE, observer);
    }

    /** Repeats any run for an observer, as far as it went. */
    public Run replay(Run run, Observer observer) {
        return workers.runner().replay(Plan.replay(run.schedule()), shared, run.instructions(), observer);
    }

    /** The first run that drew each remark, for the first few remarks of each kind. */
    public List<Sighting> sightings() {
        return List.copyOf(sightings);
    }

    /** The same remark, in a run that takes less explaining if one is found soon. */
    public Sighting simplify(Sighting sighting) {
        return new Sighting(sighting.remark(), new Shrinker(workers, planner, shared, sighting).shrink());
    }

    /** The first run that stalled, or else the first that was cut off. */
    public @Nullable Run firstCutOff() {
        return firstCutOff;
    }

    /** Null unless the search is exhaustive. */
    public @Nullable Proof proof() {
        return prover == null ? null : prover.proof();
    }

    /** With one thread there is nothing to choose. */
    private boolean isSaturated() {
        long enough = Math.max(QUIET_RUNS, Math.max(QUIET_RUNS_PER_CHOICE * tally.choices(), QUIET_FACTOR * lastNews));
        boolean isQuiet = tally.threads() == 1 || (lengths.isSettled() && tally.runs() - lastNews > enough);
        return isQuiet && (prover == null || !tally.anyEnded());
    }

    /** A run and what it has covered. */
    private record Made(Run run, Coverage coverage) {}

    /** Returns the first run that failed, if any. */
    private @Nullable Run runRound(long deadline) {
        if (runsLeft() == 0) {
            lengths.skipShortRuns();
        }
        boolean wasSettled = lengths.isSettled();
        if (lengths.mayGrow() && !lengths.nextAreShort()) {
            planner.startOver();
        }
        List<Made> round = makeRuns(deadline);
        lengths.learn(round.stream().map(Made::run).toList());
        boolean settles = !wasSettled && (lengths.isSettled() || tally.threads() == 1);
        if (settles) {
            forgetShortRuns();
        }
        for (Made made : round) {
            Run run = made.run();
            learn(run, made.coverage());
            boolean wasTooShort = settles && lengths.isSettled() && run.verdict() instanceof Verdict.OutOfSteps;
            if (run.verdict().isFailure() || (!wasTooShort && runsLeft() > 0)) {
                count(run, made.coverage());
            }
            if (run.verdict().isFailure()) {
                return run;
            }
        }
        return null;
    }

    /** The program ends after all, so the runs that were made in case it did not are no longer counted. */
    private void forgetShortRuns() {
        tally = Tally.NOTHING;
        fingerprints.clear();
        firstCutOff = null;
        lastNews = 0;
    }

    private List<Made> makeRuns(long deadline) {
        long limit = lengths.limit();
        long size = roundSize();
        List<Function<Runner, Run>> jobs = new ArrayList<>();
        List<List<Made>> results = new ArrayList<>();
        if (prover != null && isProving()) {
            if (prover.runs() == 0) {
                prover.knows(shared);
            }
            long own = size - size / (1 + PROOF_RUNS_PER_SAMPLE);
            List<Made> batch = new ArrayList<>();
            results.add(batch);
            jobs.add(runner -> prove(prover, runner, own, limit, batch));
            size -= own;
        }
        for (; size > 0; size--) {
            Plan plan = planner.next();
            Coverage coverage = planner.newCoverage();
            List<Made> result = new ArrayList<>(1);
            results.add(result);
            jobs.add(runner -> {
                result.add(new Made(runner.run(plan, shared, limit, coverage), coverage));
                return result.get(0).run();
            });
        }
        int done = workers.run(jobs, run -> run.verdict().isFailure(), deadline).size();
        return results.subList(0, done).stream()
                .flatMap(List::stream)
                .filter(made -> !(made.run().verdict() instanceof Verdict.Abandoned))
                .toList();
    }

    private boolean isProving() {
        boolean isLarge = lengths.expected() * FIRST_SAMPLES > ROUND_INSTRUCTIONS;
        return lengths.isSettled()
                && tally.anyEnded()
                && (tally.runs() >= FIRST_SAMPLES || tally.threads() == 1 || isLarge);
    }

    /** Makes up to so many of the prover's runs, and returns the last. */
    private Run prove(Prover with, Runner runner, long most, long limit, List<Made> batch) {
        while (true) {
            Coverage coverage = planner.newCoverage();
            Run run = with.run(runner, limit, coverage);
            batch.add(new Made(run, coverage));
            boolean isDecisive = run.verdict().isFailure() || run.verdict() instanceof Verdict.Abandoned;
            if (isDecisive || with.isFinished() || batch.size() == most) {
                return run;
            }
        }
    }

    private long roundSize() {
        long affordable = lengths.expected() == 0 ? 0 : ROUND_INSTRUCTIONS / lengths.expected();
        long size = Math.max(2, Math.min(Math.min(tally.runs(), affordable), LARGEST_ROUND) & -2);
        return Math.max(1, Math.min(size, runsLeft()));
    }

    private void learn(Run run, Coverage coverage) {
        shared.addAll(run.discovered());
        planner.learn(run, coverage, shared);
        for (Remark remark : run.remarks()) {
            Set<String> keys = keysByKind.computeIfAbsent(remark.kind(), kind -> new HashSet<>());
            if (keys.size() < MOST_OF_A_KIND && keys.add(remark.key())) {
                sightings.add(new Sighting(remark, run));
            }
        }
    }

    private void count(Run run, Coverage coverage) {
        boolean isFirstToStall = run.verdict() instanceof Verdict.Stalled && tally.stalled() == 0;
        if (isFirstToStall || (firstCutOff == null && run.verdict().isCutOff())) {
            firstCutOff = run;
        }
        if (fingerprints.size() == MOST_FINGERPRINTS || fingerprints.add(coverage.fingerprint())) {
            lastNews = tally.runs();
        }
        tally = tally.plus(run, fingerprints.size());
    }

    @Override
    public void close() {
        workers.close();
    }
}
