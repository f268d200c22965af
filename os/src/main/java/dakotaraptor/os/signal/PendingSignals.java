package dakotaraptor.os.signal;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Quota;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Signals that have been sent and not yet taken. The lowest number goes first, and of equals the oldest. */
final class PendingSignals {
    private final Quota queued;
    private final List<SentSignal> signals = new ArrayList<>(0);
    private long set;

    PendingSignals(Quota queued) {
        this.queued = queued;
    }

    long set() {
        return set;
    }

    void add(SentSignal signal) throws Failure {
        if (signal.queues()) {
            queued.take();
        } else if (signal.isIn(set)) {
            return;
        }
        signals.add(signal);
        set |= SentSignal.setOf(signal.number());
    }

    @Nullable
    SentSignal take(long wanted) {
        long lowest = Long.lowestOneBit(set & wanted);
        for (int i = 0; lowest != 0 && i < signals.size(); i++) {
            if (signals.get(i).isIn(lowest)) {
                SentSignal taken = signals.remove(i);
                queued.giveBack(taken.queues() ? 1 : 0);
                if (signals.stream().noneMatch(other -> other.isIn(lowest))) {
                    set &= ~lowest;
                }
                return taken;
            }
        }
        return null;
    }

    void discard(long unwanted) {
        while ((set & unwanted) != 0) {
            take(unwanted);
        }
    }
}
