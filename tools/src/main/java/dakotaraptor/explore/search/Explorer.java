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

    // Unless the budget has a limit, a run is cut off after so many instructions; or sooner, when it is so many times
    // as long as the longest that ended, plus so many instructions.
    private static final long MOST_STEPS = 500_000_000;
    private static final int STEP_FACTOR = 16;
    private static final long STEP_MARGIN = 20_000_000;

    /** Bounds the host's memory in a very long search. */
    private static final int MOST_FINGERPRINTS = 1 << 22;

    private static final int MOST_OF_A_KIND = 8;

    private final Budget budget;
    private final Workers workers;
    private final Planner planner;
    private final SharedMemory shared = new SharedMemory();
    private final LongHashSet fingerprints = new LongHashSet();
    private final long start = System.nanoTime();
    private final List<Sighting> sightings = new ArrayList<>();
    private final Map<String, Set<String>> keysByKind = new HashMap<>();
    private @Nullable Run firstCutOff;
    private Tally tally = Tally.NOTHING;
    private long lastNews;
    private long longestEnded;

    public Explorer(Subject subject, Budget budget) {
        this.budget = budget;
        workers = new Workers(subject, budget.workers());
        planner = new Planner(budget.seed());
    }

    /** Searches, and tells {@code progress} after each round. */
    public Finding search(Consumer<Tally> progress) {
        long deadline = start + budget.time().toNanos();
        while (true) {
            Run failed = runRound(deadline);
            tally = tally.after(Duration.ofNanos(System.nanoTime() - start));
            if (failed != null) {
                return new Finding.Failure(tally, new Shrinker(workers, planner, shared, failed).shrink());
            }
            progress.accept(tally);
            if (tally.runs() == budget.runs().orElse(-1)) {
                return new Finding.Clean(tally, Finding.End.RUNS);
            } else if (budget.runs().isEmpty() && isSaturated()) {
                return new Finding.Clean(tally, Finding.End.SATURATED);
            } else if (System.nanoTime() - deadline > 0) {
                return new Finding.Clean(tally, Finding.End.TIME);
            }
        }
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

    public @Nullable Run firstCutOff() {
        return firstCutOff;
    }

    /** Null unless the search is exhaustive. */
    public @Nullable Proof proof() {
        return null;
    }

    /** With one thread there is nothing to choose. */
    private boolean isSaturated() {
        long enough = Math.max(QUIET_RUNS, Math.max(QUIET_RUNS_PER_CHOICE * tally.choices(), QUIET_FACTOR * lastNews));
        return tally.threads() == 1 || tally.runs() - lastNews > enough;
    }

    /** Returns the first run that failed, if any. */
    private @Nullable Run runRound(long deadline) {
        long limit = budget.steps().orElse(usualLimit());
        List<Coverage> coverages = new ArrayList<>();
        List<Function<Runner, Run>> jobs = new ArrayList<>();
        for (long left = roundSize(); left > 0; left--) {
            Plan plan = planner.next();
            Coverage coverage = planner.newCoverage();
            coverages.add(coverage);
            jobs.add(runner -> runner.run(plan, shared, limit, coverage));
        }
        List<Run> runs = workers.run(jobs, run -> run.verdict().isFailure(), deadline);
        for (int i = 0; i < runs.size(); i++) {
            Run run = runs.get(i);
            if (!(run.verdict() instanceof Verdict.Abandoned)) {
                learn(run, coverages.get(i));
            }
            if (run.verdict().isFailure()) {
                return run;
            }
        }
        return null;
    }

    private long usualLimit() {
        return longestEnded == 0 ? MOST_STEPS : Math.min(MOST_STEPS, STEP_FACTOR * longestEnded + STEP_MARGIN);
    }

    private long roundSize() {
        long affordable = longestEnded == 0 ? 0 : ROUND_INSTRUCTIONS / longestEnded;
        long size = Math.max(2, Math.min(Math.min(tally.runs(), affordable), LARGEST_ROUND) & -2);
        return Math.min(size, budget.runs().orElse(Long.MAX_VALUE) - tally.runs());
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
        boolean cutOff = run.verdict().isCutOff();
        firstCutOff = firstCutOff == null && cutOff ? run : firstCutOff;
        longestEnded = Math.max(longestEnded, cutOff ? 0 : run.instructions());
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
