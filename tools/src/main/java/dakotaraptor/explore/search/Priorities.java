package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Strand;
import java.util.List;
import java.util.SplittableRandom;
import org.eclipse.collections.impl.list.mutable.primitive.DoubleArrayList;

/** A priority for each thread, drawn at random when it is first asked for. */
final class Priorities {
    private final SplittableRandom random;
    private final DoubleArrayList byId = new DoubleArrayList();
    private double lowest;

    Priorities(SplittableRandom random) {
        this.random = random;
    }

    Strand highest(List<Strand> options) {
        Strand best = options.get(0);
        for (int i = 1; i < options.size(); i++) {
            if (byId.get(slot(options.get(i))) > byId.get(slot(best))) {
                best = options.get(i);
            }
        }
        return best;
    }

    void redraw(Strand strand) {
        byId.set(slot(strand), random.nextDouble());
    }

    /** Puts the thread below all others. */
    void demote(Strand strand) {
        byId.set(slot(strand), --lowest);
    }

    private int slot(Strand strand) {
        while (byId.size() <= strand.id()) {
            byId.add(random.nextDouble());
        }
        return strand.id();
    }
}
