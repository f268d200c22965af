package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Plan;
import dakotaraptor.explore.run.Profile;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.SharedMemory;
import dakotaraptor.explore.run.Strategy;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.explore.schedule.Switch;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * Decides what to try next, from what earlier runs have shown. No one strategy finds every kind of bug soonest, so
 * each gets a share of the runs. Half of them retrace an earlier run to one of its {@link Leads}, and branch off.
 */
final class Planner {
    private static final int MOST_CHANGE_POINTS = 5;
    private static final int FIRST_RUNS = 6;

    /** Once in so many runs, private work and the insides of library calls are watched too. */
    private static final int SURVEY_INTERVAL = 32;

    /** How many steps before a lead, or choice points after it, still count as near it. */
    private static final int NEARBY = 8;

    /** Up to so many choice points, a run can afford to switch at most of them. */
    private static final int SHORT_RUN = 2000;

    /** How much likelier a change point is at shared memory or a lock than at the start or the end of a thread. */
    private static final int CONTENDED_WEIGHT = 4;

    private final Rules rules;
    private final SplittableRandom seeds;
    private final Profile profile = new Profile();
    private final PrivateWork privateWork = new PrivateWork();
    private final Leads paths = new Leads();
    private final Leads values = new Leads();

    /** The sites with choice points, each as often as its weight. */
    private final IntArrayList sites = new IntArrayList();

    private long planned;

    /** How many long turns the first run had, or -1 before it. */
    private long usualLongTurns = -1;

    Planner(long seed, Rules rules) {
        this.rules = rules;
        seeds = new SplittableRandom(seed);
    }

    /** An observer for one run, to be handed to {@link #learn} afterwards. */
    Coverage newCoverage() {
        return new Coverage(paths.scout(), values.scout());
    }

    /** The runs so far were cut short, so the next are to be like the first. */
    void startOver() {
        planned = 0;
        usualLongTurns = -1;
    }

    Plan next() {
        SplittableRandom random = seeds.split();
        long turn = planned++;
        if (turn == 0) {
            return Plan.replay(privateWork.schedule());
        }
        boolean surveys = (turn + 1) % SURVEY_INTERVAL == 0;
        Leads leads = random.nextBoolean() ? paths : values;
        if (turn >= FIRST_RUNS && !surveys && random.nextBoolean() && !leads.isEmpty()) {
            return varied(branchOff(leads.follow(random), random), random, false);
        }
        Schedule start = surveys ? Schedule.USUAL : privateWork.schedule();
        Strategy strategy = patient(turn < FIRST_RUNS ? opening(turn, random) : anyStrategy(random));
        return varied(new Plan(start, 0, strategy), random, surveys);
    }

    private Plan varied(Plan plan, SplittableRandom random, boolean surveys) {
        return new Plan(plan.script(), plan.steps(), new Varying(plan.strategy(), rules, random, surveys));
    }

    /** A plan with fewer preemptions than a run that has several. It may begin with the first few of those. */
    Plan nextBelow(Run run) {
        SplittableRandom random = seeds.split();
        Plan plan = below(run, random);
        return run.variations().isEmpty() ? plan : varied(plan, random, false);
    }

    private Plan below(Run run, SplittableRandom random) {
        int most = Math.min(run.preemptions() - 1, MOST_CHANGE_POINTS);
        int kept = Dice.skewed(random, most + 1);
        if (kept == 0) {
            List<ChangePoint> points = aimed(random, random.nextInt(8) == 0 ? 0 : 1 + Dice.skewed(random, most));
            return new Plan(privateWork.schedule(), 0, patient(new Pct(random, points, false)));
        }
        List<ChangePoint> points =
                kept == most ? List.of() : List.of(ChangePoint.after(Dice.skewed(random, choices())));
        return new Plan(run.schedule(), run.preemptedAt().get(kept - 1), patient(new Pct(random, points, false)));
    }

    /** Learns from a run, whose discoveries are in {@code shared} already. */
    void learn(Run run, Coverage coverage, SharedMemory shared) {
        privateWork.learn(coverage.samples, shared);
        if (run.verdict() instanceof Verdict.Stalled) {
            privateWork.watchAll(); // Only then can a livelock be proved.
        }
        paths.learn(run.schedule(), coverage.paths, seeds);
        values.learn(run.schedule(), coverage.values, seeds);
        usualLongTurns = usualLongTurns < 0 ? run.profile().longTurns() : usualLongTurns;
        profile.update(run.profile());
        sites.clear();
        for (int site = 0; site < Switch.SITES; site++) {
            int weight = profile.threads(site) == 0 ? 0 : profile.isContended(site) ? CONTENDED_WEIGHT : 1;
            for (; weight > 0; weight--) {
                sites.add(site);
            }
        }
    }

    /** A large program gets only its first few runs, so those go to the best bets for a shallow bug. */
    private Strategy opening(long turn, SplittableRandom random) {
        return turn % 2 == 0 ? lockstep(random) : new PartialOrderSampling(random);
    }

    private Strategy anyStrategy(SplittableRandom random) {
        return switch (random.nextInt(16)) {
            case 0 -> lockstep(random);
            case 1, 2 -> walk(random);
            case 3, 4 -> new Pct(random, blind(random), true);
            case 5, 6, 7, 8 -> new PartialOrderSampling(random);
            default -> new Pct(random, aimed(random, depth(random)), random.nextBoolean());
        };
    }

    private Plan branchOff(Leads.Lead lead, SplittableRandom random) {
        Strategy then = switch (random.nextInt(8)) {
            case 0 -> new PartialOrderSampling(random);
            case 1 -> walk(random);
            case 2 -> new Pct(random, aimed(random, depth(random)), false);
            default -> new Pct(random, turns(random), false);
        };
        // Just after the new step, or just before it, or a little earlier.
        int back = random.nextInt(random.nextInt(4) == 0 ? NEARBY : 2);
        return new Plan(lead.schedule, lead.step - back, patient(then));
    }

    private Strategy patient(Strategy strategy) {
        return new Patience(strategy, 2 * usualLongTurns);
    }

    private static Strategy lockstep(SplittableRandom random) {
        return new Pct(random, List.of(ChangePoint.everyTarget()), false);
    }

    private Strategy walk(SplittableRandom random) {
        double often = 1.0 / (1 << random.nextInt(6));
        return new RandomWalk(random, often * Math.min(1, (double) SHORT_RUN / choices()));
    }

    /** Change points as PCT was published with: anywhere among the choice points. */
    private List<ChangePoint> blind(SplittableRandom random) {
        List<ChangePoint> points = new ArrayList<>();
        for (int left = depth(random); left > 0; left--) {
            points.add(ChangePoint.after(random.nextInt(choices())));
        }
        return points;
    }

    /** One change point almost at once, and then the ends of a few turns of any length. */
    private List<ChangePoint> turns(SplittableRandom random) {
        List<ChangePoint> points = new ArrayList<>();
        long at = random.nextBoolean() ? 0 : Dice.skewed(random, NEARBY);
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            points.add(ChangePoint.after(at));
            at += 1 + (random.nextBoolean() ? Dice.skewed(random, choices()) : random.nextInt(choices()));
        }
        return points;
    }

    /** Change points that fall evenly on places in the code, so that a busy loop does not draw them all. */
    private List<ChangePoint> aimed(SplittableRandom random, int depth) {
        List<ChangePoint> points = new ArrayList<>();
        while (points.size() < depth && !sites.isEmpty()) {
            int site = sites.get(random.nextInt(sites.size()));
            int round = 1 + Dice.nearEnds(random, profile.rounds(site));
            points.add(
                    switch (random.nextInt(8)) {
                        case 0 -> ChangePoint.always(site);
                        case 1, 2 -> ChangePoint.barrier(site, round);
                        default -> ChangePoint.at(site, round, random.nextInt(profile.threads(site)));
                    });
        }
        return points;
    }

    private int choices() {
        return (int) Math.max(1, Math.min(profile.choices(), Integer.MAX_VALUE));
    }

    private static int depth(SplittableRandom random) {
        return 1 + Dice.skewed(random, MOST_CHANGE_POINTS);
    }
}
