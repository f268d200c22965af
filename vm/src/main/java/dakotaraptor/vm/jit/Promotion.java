package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Step;
import org.jspecify.annotations.Nullable;

/**
 * Chooses, from samples of where the hart is, which quick region to optimise next. Quick code counts nothing, and the
 * optimising compiler manages only some dozens of regions a second, so it is given the best one each time it is free.
 */
final class Promotion {
    // Instructions between samples: primes, so that no loop keeps step with them.
    private static final int INTERVAL = 32_749;
    private static final int EAGER_INTERVAL = 1009;

    private static final double EAGER_MERIT = 0.1;

    /** A region is worth optimising once it has had this many samples, and one for every two of its steps. */
    private static final int MIN_SAMPLES = 20;

    /** Roughly what the optimising compiler takes. Feeding it no faster keeps few regions in their profiling code. */
    private static final long NANOS_PER_STEP = 200_000;

    /** A sample costs about a thousand instructions, so they grow rarer while they find nothing to improve. */
    private static final int CALM_PER_STRETCH = 8;

    private static final int MAX_STRETCH = 15;

    private final boolean eager;

    /** A step of the region that best repays optimising, of those sampled since one was last chosen. */
    private @Nullable Step candidate;

    private double candidatesMerit;

    /** Rises with each sample of optimised code, and falls with any other. */
    private int calm;

    /** Whether the latest choice is still with the translator, and the host's time when the JVM should be done. */
    private volatile boolean pending;

    private volatile long freeAt = System.nanoTime();

    /** An {@code eager} one, for tests, chooses early and whatever the host's time. */
    Promotion(boolean eager) {
        this.eager = eager;
    }

    /** How many instructions are to pass before the next sample. */
    int interval() {
        return (eager ? EAGER_INTERVAL : INTERVAL) * stretch();
    }

    /** How many of the shortest intervals a sample stands for. */
    private int stretch() {
        return Math.min(1 + calm / CALM_PER_STRETCH, MAX_STRETCH);
    }

    /** Counts a sample. If it returns a step, the caller optimises the region that holds it and calls {@link #done}. */
    @Nullable
    Step sample(Step step) {
        CompiledRegion region = (CompiledRegion) step.holder;
        boolean settled = region != null && region.tier == Tier.OPTIMISED;
        if (region != null) {
            region.samples += stretch();
            double merit = region.samples / (MIN_SAMPLES + region.size / 2.0);
            if (!settled && merit >= (eager ? EAGER_MERIT : 1) && merit > candidatesMerit) {
                candidate = step;
                candidatesMerit = merit;
            }
        }
        calm = settled ? Math.min(calm + 1, CALM_PER_STRETCH * MAX_STRETCH) : calm / 2;
        Step chosen = candidate;
        if (chosen == null || pending || (!eager && System.nanoTime() - freeAt < 0)) {
            return null;
        }
        pending = true;
        candidate = null;
        candidatesMerit = 0;
        return chosen;
    }

    /** The latest choice has become a region of so many steps, or has come to nothing. Any thread may say so. */
    void done(int steps) {
        freeAt = System.nanoTime() + NANOS_PER_STEP * steps;
        pending = false;
    }
}
