package dakotaraptor.explore.run;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.ProcessControlBlock;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Proves that a run will never end. That is so if each thread either repeats a {@linkplain Rounds round} or is blocked
 * until another acts, no round changes what another depends on, and no timer or input can come. Then it does not matter
 * who runs when.
 *
 * <p>An <i>epoch</i> is a time in which nothing happened that a round cannot contain. The rounds must be of this one.
 */
final class Livelocks {
    /** Threads that poll the kernel get so many rounds, in which the kernel may find that they are deadlocked. */
    private static final int POLLS = 600;

    private static final int POLLS_PER_THREAD = 8;

    private final Dispatcher dispatcher;
    private final StoreBuffers buffers;
    private final Observer observer;
    private final LongHashSet tried = new LongHashSet();
    private boolean canProve;
    private boolean isProved;
    private long epoch;
    private int polls;
    private Runnable whenProved = () -> {};

    /** Nothing can be proved unless it {@code seesEveryAccess}. */
    Livelocks(Dispatcher dispatcher, StoreBuffers buffers, Observer observer, boolean seesEveryAccess) {
        this.dispatcher = dispatcher;
        this.buffers = buffers;
        this.observer = observer;
        canProve = seesEveryAccess;
    }

    boolean isProved() {
        return isProved;
    }

    /** Whether some ready thread can be seen to change as it spins, as when it counts its tries. */
    boolean isAnyChanging() {
        return canProve
                && dispatcher.strands().stream()
                        .anyMatch(strand -> !strand.isAsleep() && strand.rounds.round() == null);
    }

    void whenProved(Runnable action) {
        whenProved = action;
    }

    long epoch() {
        return epoch;
    }

    void disturb() {
        epoch++;
        polls = 0;
        if (!tried.isEmpty()) {
            tried.clear();
        }
    }

    /** A thread has found an object taken. */
    void tried(long object) {
        tried.add(object);
    }

    /** A mutex has changed hands. */
    void changed(long mutex) {
        if (!tried.isEmpty() && tried.contains(mutex)) {
            disturb();
        }
    }

    /** What a program leaves behind it is its own business. */
    void exited(ProcessControlBlock process) {
        canProve &= process != dispatcher.program();
    }

    /** The running thread is at the start of its round. */
    void cameRound(int threadsCreated) {
        if (!canProve || isProved || !buffers.areEmpty()) {
            return;
        }
        LongHashSet awaited = new LongHashSet();
        List<Strand> spinners = new ArrayList<>();
        List<Rounds.Round> rounds = new ArrayList<>();
        for (Strand strand : dispatcher.strands()) {
            Rounds.Round round = strand.rounds.round();
            if (round != null && round.epoch != epoch) {
                strand.rounds.restart();
                return;
            } else if (isForTheOutside(strand.task().abi().alsoWokenBy())) {
                return;
            } else if (round != null) {
                spinners.add(strand);
                rounds.add(round);
            } else if (!isBlockedForGood(strand.task().blocker())) {
                return;
            } else if (strand.operation != null && strand.isLocking()) {
                awaited.add(strand.operation.mutex());
            }
        }
        boolean mayBeDeadlocked =
                rounds.stream().anyMatch(round -> round.yields) && polls++ < POLLS + POLLS_PER_THREAD * rounds.size();
        if (!mayBeDeadlocked
                && !isByDesign(rounds, threadsCreated)
                && areIndependent(rounds)
                && rounds.stream().noneMatch(round -> round.changed.anySatisfy(awaited::contains))
                && spinners.stream().allMatch(strand -> strand.rounds.isUndisturbed())) {
            isProved = true;
            List<Spin> spins = new ArrayList<>();
            for (int i = 0; i < rounds.size(); i++) {
                Rounds.Round round = rounds.get(i);
                spins.add(new Spin(spinners.get(i), List.copyOf(round.pcs), List.copyOf(round.addresses)));
            }
            observer.livelocked(spins);
            whenProved.run();
        }
    }

    private static boolean isBlockedForGood(@Nullable Blocker blocker) {
        return blocker != null && !isForTheOutside(blocker.wokenBy());
    }

    private static boolean isForTheOutside(Blocker.WokenBy waker) {
        return waker == Blocker.WokenBy.TIME || waker == Blocker.WokenBy.INPUT || waker == Blocker.WokenBy.KERNEL;
    }

    /** Threads that look at nothing are not waiting, if they take turns at locks or there never was a second. */
    private static boolean isByDesign(List<Rounds.Round> rounds, int threadsCreated) {
        return rounds.stream().allMatch(round -> round.addresses.isEmpty() && !round.tries)
                && (threadsCreated == 1 || rounds.stream().anyMatch(round -> round.locks));
    }

    private static boolean areIndependent(List<Rounds.Round> rounds) {
        for (Rounds.Round changer : rounds) {
            for (Rounds.Round user : changer.changed.isEmpty() ? List.<Rounds.Round>of() : rounds) {
                if (user != changer && changer.changed.anySatisfy(user.used::contains)) {
                    return false;
                }
            }
        }
        return true;
    }
}
