package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Strand;
import java.util.function.Predicate;

/** Where {@link Pct} stops a thread. It counts what goes by, so it must be shown every step's choice of one run. */
final class ChangePoint {
    private final Predicate<Choice> counts;
    private final boolean once;
    private long toPass;

    private ChangePoint(Predicate<Choice> counts, long toPass, boolean once) {
        this.counts = counts;
        this.toPass = toPass;
        this.once = once;
    }

    /** After so many choice points of any kind. */
    static ChangePoint after(long choices) {
        return new ChangePoint(choice -> true, choices, true);
    }

    /** At one round of a site, once so many other threads have passed it. */
    static ChangePoint at(int site, int round, int threadsBefore) {
        return new ChangePoint(choice -> choice.site() == site && choice.round() == round, threadsBefore, true);
    }

    /** At one round of a site, for every thread: they pile up there. */
    static ChangePoint barrier(int site, int round) {
        return new ChangePoint(choice -> choice.site() == site && choice.round() == round, 0, false);
    }

    /** At every round of a site. */
    static ChangePoint always(int site) {
        return new ChangePoint(choice -> choice.site() == site, 0, false);
    }

    /** At every step that another thread could notice. */
    static ChangePoint everyTarget() {
        return new ChangePoint(choice -> choice.current().target() != Strand.NOTHING, 0, false);
    }

    boolean isAt(Choice choice) {
        return counts.test(choice) && (toPass-- == 0 || !once);
    }
}
