package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Pause;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.explore.run.Strategy;

/**
 * Lets a thread go on with private work past the end of its turn. Otherwise a thread that another strategy has stopped
 * inside a window would be let out while its rival was still on the way. It does so only so many times, since the work
 * may never end.
 */
final class Patience implements Strategy {
    private final Strategy strategy;
    private long turnsLeft;

    Patience(Strategy strategy, long turns) {
        this.strategy = strategy;
        this.turnsLeft = turns;
    }

    @Override
    public Strand choose(Choice choice) {
        boolean atWork = choice.pause() == Pause.LONG_TURN && choice.current().target() == Strand.NOTHING;
        return atWork && turnsLeft-- > 0 ? choice.current() : strategy.choose(choice);
    }
}
