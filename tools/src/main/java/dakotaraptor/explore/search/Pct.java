package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Pause;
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
    /** Each long turn that a thread keeps doubles the next, so this must be well above a half. */
    private static final double LEAST_LONG_TURN_COURTESY = 0.75;

    private final SplittableRandom random;
    private final Priorities priorities;
    private final List<ChangePoint> changePoints;

    /** How likely a yield or a long turn is to cost a thread its priority. */
    private final double courtesy;

    /** Whether a thread that becomes ready preempts one of lower priority. If not, only change points preempt. */
    private final boolean eager;

    Pct(SplittableRandom random, List<ChangePoint> changePoints, boolean eager) {
        this.eager = eager;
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
            case YIELD -> random.nextDouble() < courtesy;
            case LONG_TURN -> random.nextDouble() < Math.max(courtesy, LEAST_LONG_TURN_COURTESY);
            case STOP -> false;
        };
        if (drops) {
            priorities.demote(choice.current());
        } else if (!eager && choice.pause() == Pause.STEP) {
            return choice.current();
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
