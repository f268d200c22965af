package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Plan;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Runner;
import dakotaraptor.explore.run.SharedMemory;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.schedule.Schedule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Looks for the simplest run that fails as a given one does. It drops switches while the failure stays, in ever smaller
 * stretches. That can get stuck, so it then searches afresh with fewer preemptions than are left.
 */
final class Shrinker {
    /** Counts the work, so that the result repeats. The time limit is for a host much slower than it allows for. */
    private static final long MOST_INSTRUCTIONS = 400_000_000;

    private static final Duration MOST_TIME = Duration.ofSeconds(8);
    private static final int MOST_RUNS = 3000;
    private static final int FRESH_RUNS = 1000;
    private static final int ROUND = 8;
    private static final int THRIFT = 16;

    /** Up to so many switches, every pair is tried: leaving a thread and coming back to it go together. */
    private static final int FEW_SWITCHES = 16;

    // A candidate is cut off when it is so many times as long as the failing run, plus so many instructions.
    private static final int STEP_FACTOR = 3;
    private static final long STEP_MARGIN = 300_000;

    private final Workers workers;
    private final Planner planner;
    private final SharedMemory shared;
    private final Run original;
    private final Predicate<Run> isAlike;
    private final int thrift;
    private final long deadline;
    private long instructions;
    private int runs;

    Shrinker(Workers workers, Planner planner, SharedMemory shared, Run original) {
        this(workers, planner, shared, original, run -> failAlike(run.verdict(), original.verdict()), 1);
    }

    /** Keeps a remark rather than a failure. A search may have many, so each gets little effort. */
    Shrinker(Workers workers, Planner planner, SharedMemory shared, Sighting sighting) {
        this(workers, planner, shared, sighting.run(), run -> run.remarks().contains(sighting.remark()), THRIFT);
    }

    private Shrinker(
            Workers workers, Planner planner, SharedMemory shared, Run original, Predicate<Run> isAlike, int thrift) {
        this.isAlike = isAlike;
        this.thrift = thrift;
        deadline = System.nanoTime() + MOST_TIME.toNanos() / thrift;
        this.workers = workers;
        this.planner = planner;
        this.shared = shared;
        this.original = original;
    }

    Run shrink() {
        Run best = prune(original);
        for (int tried = 0; tried < FRESH_RUNS && best.preemptions() > 1 && mayGoOn(); tried += ROUND) {
            List<Plan> plans = new ArrayList<>();
            while (plans.size() < ROUND) {
                plans.add(planner.nextBelow(best));
            }
            Run fresh = firstFailing(plans, run -> true).map(this::prune).orElse(best);
            best = fresh.isSimplerThan(best) ? fresh : best;
        }
        return best;
    }

    private Run prune(Run failing) {
        Run best = failing;
        for (int length = best.schedule().size(); length > 0; ) {
            Run current = best;
            Optional<Run> simpler =
                    firstFailing(shortenings(best.schedule(), length), run -> run.isSimplerThan(current));
            best = simpler.orElse(best);
            length = Math.min(
                    simpler.isPresent() ? length : length / 2, best.schedule().size());
        }
        return best;
    }

    /** The schedule less each stretch of this length, the last first. */
    private static List<Plan> shortenings(Schedule schedule, int length) {
        List<Plan> plans = new ArrayList<>();
        for (int end = schedule.size(); end > 0 && plans.size() < MOST_RUNS; end -= length) {
            plans.add(Plan.replay(schedule.without(Math.max(0, end - length), Math.min(end, length))));
        }
        for (int second = 1; length == 1 && schedule.size() <= FEW_SWITCHES && second < schedule.size(); second++) {
            for (int first = 0; first < second; first++) {
                plans.add(Plan.replay(schedule.without(second, 1).without(first, 1)));
            }
        }
        return plans;
    }

    /** The run of the first plan that fails like the original and is {@code wanted}. */
    private Optional<Run> firstFailing(List<Plan> plans, Predicate<Run> wanted) {
        long limit = STEP_FACTOR * original.instructions() + STEP_MARGIN;
        Predicate<Run> decisive = run -> isAlike.test(run) && wanted.test(run);
        for (int first = 0; first < plans.size() && mayGoOn(); first += ROUND) {
            List<Function<Runner, Run>> jobs = new ArrayList<>();
            for (Plan plan : plans.subList(first, Math.min(plans.size(), first + ROUND))) {
                jobs.add(runner -> runner.run(plan, shared, limit, Observer.DEAF));
            }
            for (Run run : workers.run(jobs, decisive, deadline)) {
                runs++;
                instructions += run.instructions();
                shared.addAll(run.discovered());
                if (decisive.test(run)) {
                    return Optional.of(run);
                }
            }
        }
        return Optional.empty();
    }

    /** An exit code may be a count of lost updates, so any that is not 0 will do. */
    private static boolean failAlike(Verdict verdict, Verdict original) {
        return (verdict instanceof Verdict.Exited && original instanceof Verdict.Exited)
                ? verdict.isFailure()
                : verdict.equals(original);
    }

    private boolean mayGoOn() {
        return runs < MOST_RUNS / thrift
                && instructions < MOST_INSTRUCTIONS / thrift
                && System.nanoTime() - deadline < 0;
    }
}
