package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.explore.run.Strategy;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Probabilistic concurrency testing: threads get random priorities, the highest runs, and at a few change points the
 * running thread drops to the bottom. A bug that needs only so many threads stopped in the right places is then found
 * with a probability that does not depend on how long they must stay stopped. A thread that waits in a loop drops too.
 */
final class Pct implements Strategy {
    private final SplittableRandom random;
    private final Priorities priorities;
    private final List<ChangePoint> changePoints;

    /** How likely a yield or a long turn is to cost a thread its priority. */
    private final double courtesy;

    Pct(SplittableRandom random, List<ChangePoint> changePoints) {
        this.random = random;
        this.priorities = new Priorities(random);
        this.changePoints = changePoints;
        this.courtesy = random.nextBoolean() ? 1 : 1.0 / (2 << random.nextInt(3));
    }

    @Override
    public Strand choose(Choice choice) {
        boolean drops = switch (choice.pause()) {
            case STEP -> reachesChangePoint(choice);
            case SPIN -> true;
            case YIELD, LONG_TURN -> random.nextDouble() < courtesy;
            case STOP -> false;
        };
        if (drops) {
            priorities.demote(choice.current());
        }
        return priorities.highest(choice.options());
    }

    private boolean reachesChangePoint(Choice choice) {
        boolean any = false;
        for (int i = 0; i < changePoints.size(); i++) {
            any |= changePoints.get(i).isAt(choice);
        }
        return any;
    }
}
