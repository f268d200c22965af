package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Plan;
import dakotaraptor.explore.run.Profile;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Strategy;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.explore.schedule.Switch;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * Decides what to try next, from what earlier runs have shown. No one strategy finds every kind of bug soonest, so
 * they take turns. Every other run or so retraces an earlier one to where that did something new, and branches off.
 */
final class Planner {
    private static final int MOST_CHANGE_POINTS = 5;
    private static final int MOST_LEADS = 2048;

    /** How many choice points after a lead still count as near it. */
    private static final int NEARBY = 12;

    /** Up to so many choice points, a run can afford to switch at most of them. */
    private static final int SHORT_RUN = 2000;

    private final SplittableRandom seeds;
    private final Profile profile = new Profile();
    private final IntArrayList sites = new IntArrayList();
    private final LongHashSet features = new LongHashSet();
    private final List<Lead> leads = new ArrayList<>();
    private long planned;

    /** A run, as far as a step at which it did something new. */
    private static final class Lead {
        final Schedule schedule;
        final long step;
        int followed;

        Lead(Schedule schedule, long step) {
            this.schedule = schedule;
            this.step = step;
        }
    }

    Planner(long seed) {
        seeds = new SplittableRandom(seed);
    }

    /** The features seen so far. It changes only in {@link #learn}. */
    LongSet features() {
        return features;
    }

    Plan next() {
        SplittableRandom random = seeds.split();
        long turn = planned++;
        if (turn == 0) {
            return Plan.replay(Schedule.USUAL);
        }
        return switch ((int) (turn % 10)) {
            case 1, 6 -> Plan.of(new PartialOrderSampling(random));
            case 2, 5, 8 -> Plan.of(aimedPct(random, depth(random)));
            case 4 -> Plan.of(random.nextBoolean() ? blindPct(random, profile.choices()) : walk(random));
            default -> followLead(random);
        };
    }

    /** A plan with at most so many change points. */
    Plan nextWithin(int changePoints) {
        SplittableRandom random = seeds.split();
        return Plan.of(aimedPct(random, Math.max(0, changePoints - random.nextInt(2))));
    }

    void learn(Run run, List<Coverage.Novelty> novelties) {
        profile.update(run.profile());
        sites.clear();
        for (int site = 0; site < Switch.SITES; site++) {
            if (profile.threads(site) > 0) {
                sites.add(site);
            }
        }
        List<Coverage.Novelty> fresh = new ArrayList<>(novelties);
        fresh.removeIf(novelty -> !features.add(novelty.feature()));
        if (!fresh.isEmpty()) {
            addLead(new Lead(run.schedule(), fresh.get(0).step()));
            addLead(new Lead(
                    run.schedule(), fresh.get(seeds.nextInt(fresh.size())).step()));
        }
    }

    private void addLead(Lead lead) {
        if (leads.size() < MOST_LEADS) {
            leads.add(lead);
        } else {
            leads.set(seeds.nextInt(MOST_LEADS), lead);
        }
    }

    /** Branches off at a lead or shortly before it, preferring the leads that have been followed least. */
    private Plan followLead(SplittableRandom random) {
        if (leads.isEmpty()) {
            return Plan.of(walk(random));
        }
        Lead lead = leads.get(leads.size() - 1 - skewed(random, leads.size()));
        for (int rivals = 2; rivals > 0; rivals--) {
            Lead rival = leads.get(random.nextInt(leads.size()));
            lead = rival.followed < lead.followed ? rival : lead;
        }
        lead.followed++;
        Strategy then = switch (random.nextInt(4)) {
            case 0 -> new PartialOrderSampling(random);
            case 1 -> new RandomWalk(random, 1.0 / (2 << random.nextInt(3)));
            case 2 -> blindPct(random, NEARBY);
            default -> aimedPct(random, depth(random));
        };
        return new Plan(lead.schedule, lead.step - (random.nextInt(4) == 0 ? random.nextInt(NEARBY) : 0), then);
    }

    private Strategy walk(SplittableRandom random) {
        double often = 1.0 / (1 << random.nextInt(6));
        return new RandomWalk(random, Math.min(often, often * SHORT_RUN / Math.max(1, profile.choices())));
    }

    /** PCT as published: its change points fall evenly on the next {@code choices} choice points. */
    private static Strategy blindPct(SplittableRandom random, long choices) {
        List<ChangePoint> points = new ArrayList<>();
        for (int left = depth(random); left > 0; left--) {
            points.add(ChangePoint.after(random.nextLong(Math.max(1, choices))));
        }
        return new Pct(random, points);
    }

    /** PCT whose change points fall evenly on places in the code, so that a busy loop does not draw them all. */
    private Strategy aimedPct(SplittableRandom random, int depth) {
        List<ChangePoint> points = new ArrayList<>();
        while (points.size() < depth && !sites.isEmpty()) {
            int site = sites.get(random.nextInt(sites.size()));
            int rounds = profile.rounds(site);
            int round = switch (random.nextInt(3)) {
                case 0 -> 1 + skewed(random, rounds);
                case 1 -> rounds - skewed(random, rounds);
                default -> 1 + random.nextInt(rounds);
            };
            points.add(
                    switch (random.nextInt(8)) {
                        case 0 -> ChangePoint.always(site);
                        case 1, 2 -> ChangePoint.barrier(site, round);
                        default -> ChangePoint.at(site, round, random.nextInt(profile.threads(site)));
                    });
        }
        return new Pct(random, points);
    }

    private static int depth(SplittableRandom random) {
        return 1 + skewed(random, MOST_CHANGE_POINTS);
    }

    /** A number below {@code bound}, as likely to be 0 as to be 1 or 2, or 3 to 6, and so on. */
    private static int skewed(SplittableRandom random, int bound) {
        return (int) StrictMath.pow(bound + 1, random.nextDouble()) - 1;
    }
}
