package dakotaraptor.explore.search;

import dakotaraptor.explore.schedule.Schedule;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * The places where runs did something for the first time, for later runs to branch off from. A bug that needs several
 * preemptions is then found one at a time, and not by luck with all of them at once.
 */
final class Leads {
    private static final int MOST_LEADS = 2048;
    private static final int MOST_FEATURES = 1 << 20;
    private static final int LEADS_OF_A_RUN = 3;
    private static final int RIVALS = 3;

    private final LongHashSet features = new LongHashSet();
    private final List<Lead> leads = new ArrayList<>();

    /** A run, as far as a step at which it did something new. */
    static final class Lead {
        final Schedule schedule;
        final long step;
        private int followed;

        private Lead(Schedule schedule, long step) {
            this.schedule = schedule;
            this.step = step;
        }
    }

    /** Collects what is new in one run. Many may be in use at once, while nobody calls {@link #learn}. */
    final class Scout {
        private static final int MOST_NOVELTIES = 256;

        private final List<Novelty> novelties = new ArrayList<>();

        void sees(long feature, long step) {
            if (novelties.size() < MOST_NOVELTIES && !features.contains(feature)) {
                novelties.add(new Novelty(feature, step));
            }
        }
    }

    private record Novelty(long feature, long step) {}

    Scout scout() {
        return new Scout();
    }

    boolean isEmpty() {
        return leads.isEmpty();
    }

    /** Keeps the first of a run's novelties, which may be the cause of the rest, and a few others. */
    void learn(Schedule schedule, Scout scout, SplittableRandom random) {
        List<Novelty> fresh = new ArrayList<>(scout.novelties);
        fresh.removeIf(novelty -> features.size() >= MOST_FEATURES || !features.add(novelty.feature()));
        for (int kept = 0; kept < LEADS_OF_A_RUN && !fresh.isEmpty(); kept++) {
            Lead lead = new Lead(
                    schedule,
                    fresh.remove(kept == 0 ? 0 : random.nextInt(fresh.size())).step());
            if (leads.size() < MOST_LEADS) {
                leads.add(lead);
            } else {
                leads.set(random.nextInt(MOST_LEADS), lead);
            }
        }
    }

    /** Picks one, preferring those that have been followed least. */
    Lead follow(SplittableRandom random) {
        Lead lead = leads.get(leads.size() - 1 - Dice.skewed(random, leads.size()));
        for (int left = RIVALS; left > 0; left--) {
            Lead rival = leads.get(random.nextInt(leads.size()));
            lead = rival.followed < lead.followed ? rival : lead;
        }
        lead.followed++;
        return lead;
    }
}
