package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Pause;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.explore.run.Strategy;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Gives each step a random priority, and draws again for a waiting step only when another has used its target. A plain
 * random walk spends most of its choices on steps that commute; this one spreads them over the orders that differ.
 */
final class PartialOrderSampling implements Strategy {
    private final Priorities priorities;

    PartialOrderSampling(SplittableRandom random) {
        priorities = new Priorities(random);
    }

    @Override
    public Strand choose(Choice choice) {
        if (choice.pause() == Pause.STEP || choice.pause() == Pause.STOP) {
            priorities.redraw(choice.current());
        } else {
            priorities.demote(choice.current());
        }
        List<Strand> options = choice.options();
        Strand chosen = priorities.highest(options);
        for (int i = 0; chosen.target() != Strand.NOTHING && i < options.size(); i++) {
            if (options.get(i).target() == chosen.target()) {
                priorities.redraw(options.get(i));
            }
        }
        return chosen;
    }
}
