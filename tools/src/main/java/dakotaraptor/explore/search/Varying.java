package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.explore.run.Strategy;
import dakotaraptor.explore.run.Variation;
import java.util.EnumSet;
import java.util.Set;
import java.util.SplittableRandom;

/** Adds to a strategy the {@link Variation}s that the rules allow. Each run tries only some, since most hide others. */
final class Varying implements Strategy {
    /** Both keep a loop that waits from going round for ever. */
    private static final int MOST_SPURIOUS_WAKE_UPS = 3;

    private static final int MOST_DELAYS = 32;

    private final Strategy strategy;
    private final SplittableRandom random;
    private final boolean watchesLibraries;
    private final Set<Variation> tried = EnumSet.noneOf(Variation.class);
    private final double likelihood;
    private int delays;

    Varying(Strategy strategy, Rules rules, SplittableRandom random, boolean watchesLibraries) {
        this.strategy = strategy;
        this.random = random;
        this.watchesLibraries = watchesLibraries;
        for (Variation variation : Variation.values()) {
            if (variation == Variation.HELD_STORE ? rules.weak() : rules.strict() && random.nextInt(3) == 0) {
                tried.add(variation);
            }
        }
        likelihood = tried.isEmpty() ? 0 : 0.9 / (1 << random.nextInt(4));
    }

    @Override
    public Strand choose(Choice choice) {
        Strand chosen = strategy.choose(choice);
        delays += chosen.isAsleep() ? 1 : 0;
        return chosen;
    }

    @Override
    public boolean tries(Variation variation, Strand strand) {
        return tried.contains(variation)
                && switch (variation) {
                    case SPURIOUS_WAKE_UP -> strand.spuriousWakeUps() < MOST_SPURIOUS_WAKE_UPS;
                    case LONG_DELAY -> delays < MOST_DELAYS;
                    case WAKE_ORDER, HELD_STORE -> true;
                };
    }

    /** A store that is likely to be held is as likely to stay so. */
    @Override
    public int vary(Variation variation, int number, int ways) {
        if (variation == Variation.WAKE_ORDER) {
            return random.nextInt(ways);
        }
        double odds = number == 0 ? likelihood : (1 - likelihood) / 2;
        return random.nextDouble() < odds ? 1 + random.nextInt(ways - 1) : 0;
    }

    @Override
    public boolean watchesLibraries() {
        return watchesLibraries;
    }
}
