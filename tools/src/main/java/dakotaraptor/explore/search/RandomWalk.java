package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Pause;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.explore.run.Strategy;
import java.util.List;
import java.util.SplittableRandom;

/** Picks any thread whenever one pauses, and at each step with a fixed {@code probability}. */
record RandomWalk(SplittableRandom random, double probability) implements Strategy {
    @Override
    public Strand choose(Choice choice) {
        if (choice.pause() == Pause.STEP && random.nextDouble() >= probability) {
            return choice.current();
        }
        List<Strand> options = choice.options();
        Strand any = options.get(random.nextInt(options.size()));
        boolean mustGiveWay = choice.pause() == Pause.SPIN || choice.pause() == Pause.LONG_TURN;
        return any == choice.current() && mustGiveWay ? choice.usual() : any;
    }
}
