package dakotaraptor.explore.run;

import dakotaraptor.os.task.TaskStatus;
import dakotaraptor.vm.board.Machine;
import java.util.ArrayList;
import java.util.List;

/**
 * The threads that could be chosen: those that can run, longest ready first, and those about to wake from a sleep. To
 * choose a sleeper is to hold the others back until it wakes, as a busy host might.
 *
 * <p>It also moves the clock on while every thread that can run is only waiting in a loop.
 */
final class Lineup {
    /** How long ready threads may be held back in all, until there are none. Longer sleeps do order threads. */
    private static final long MOST_DELAY_NANOS = 20_000_000;

    private static final long SKIP_NANOS = 1_000_000;

    /** So many idle turns in a row come before the first skip. */
    private static final int PATIENCE = 8;

    private final Machine machine;
    private final List<Strand> runnable = new ArrayList<>();
    private final List<Strand> sleepers = new ArrayList<>();
    private long delay;
    private long progress;
    private int idleTurns;
    private boolean clockWatched;

    Lineup(Machine machine) {
        this.machine = machine;
    }

    /** Puts a thread last among those that can run. */
    void add(Strand strand) {
        remove(strand);
        runnable.add(strand);
    }

    void addSleeper(Strand strand) {
        sleepers.add(strand);
    }

    void remove(Strand strand) {
        if (!runnable.remove(strand)) {
            sleepers.remove(strand);
        } else if (runnable.isEmpty() && strand.task().status() != TaskStatus.READY) {
            delay = 0;
        }
    }

    boolean isEmpty() {
        return runnable.isEmpty();
    }

    /** The thread that has been ready for longest, which is {@code current} only if there is no other. */
    Strand nextAfter(Strand current) {
        return runnable.get(runnable.get(0) == current && runnable.size() > 1 ? 1 : 0);
    }

    /** Whether to choose the thread is to hold the others back for longer than usual. */
    boolean isFarOff(Strand strand) {
        return strand.isAsleep() && delay + strand.wakesAt - machine.nanos() > MOST_DELAY_NANOS;
    }

    List<Strand> options(boolean atAnyDelay) {
        List<Strand> options = runnable;
        for (int i = 0; i < sleepers.size(); i++) {
            if (atAnyDelay || !isFarOff(sleepers.get(i))) {
                options = options == runnable ? new ArrayList<>(runnable) : options;
                options.add(sleepers.get(i));
            }
        }
        return options;
    }

    /** The option with this number, if there is one. */
    Strand optionOr(int id, boolean atAnyDelay, Strand otherwise) {
        for (Strand option : id < 0 ? List.<Strand>of() : options(atAnyDelay)) {
            if (option.id() == id) {
                return option;
            }
        }
        return otherwise;
    }

    /** The machine will idle until this thread wakes. */
    void waitFor(Strand sleeper) {
        delay += Math.max(0, sleeper.wakesAt - machine.nanos());
    }

    /** Some thread has done something that may end another's wait. */
    void progress() {
        progress++;
        idleTurns = 0;
        clockWatched = false;
    }

    /** The thread has been round its loop in vain. */
    void idle(Strand strand) {
        strand.idleSince = progress;
        for (int i = 0; i < runnable.size(); i++) {
            if (runnable.get(i).idleSince != progress) {
                return;
            }
        }
        if (++idleTurns > PATIENCE) {
            long untilWaking = sleepers.stream()
                    .mapToLong(sleeper -> sleeper.wakesAt - machine.nanos())
                    .min()
                    .orElse(0);
            machine.skip(clockWatched ? SKIP_NANOS : Math.max(SKIP_NANOS, untilWaking / 2));
        }
    }

    /** A thread reads the clock, so it may be waiting for a time that no sleeper waits for. */
    void watchClock() {
        clockWatched = true;
    }

    /** For how many turns the threads have been spinning, with no sleeper and no deadline to end it. */
    int hopelessTurns() {
        return clockWatched || !sleepers.isEmpty() ? 0 : idleTurns;
    }
}
