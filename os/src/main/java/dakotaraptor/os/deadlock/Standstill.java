package dakotaraptor.os.deadlock;

import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Hardware;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a standstill: every thread that could run only polls, and will until a timer or input comes. Then the host
 * may sleep instead of running them, and if neither can come, they are deadlocked. At any other time a poller is a
 * ready thread like any other.
 *
 * <p><b>What is checked.</b> After a long run of nothing but {@linkplain Poll polls}, a {@link Trial} follows each
 * ready thread from the return of one poll until it is back there with the same registers, and has put back whatever
 * memory it changed, as a loop does that calls functions. That is its <i>round</i>. The trial fails if a thread reads a
 * clock, or if one thread changes a word that another uses or a page that any executes. Every other event ends it too.
 *
 * <p><b>Why that is enough.</b> A thread's next instruction depends on its registers, the memory it uses, the clocks
 * and the results of its calls. It reads no clock. Its calls change nothing in the kernel, and nor do the others', so
 * they give the same results again. No other thread changes the memory that it uses, even for an instant, so it does
 * not matter who runs when or is preempted where. Hence it repeats its round for ever. That holds for every ready
 * thread, so none ever wakes a blocked one, and only an interrupt can change anything.
 *
 * <p><b>Why sleeping is safe.</b> The pollers stay in the ready queue, in their order, and go on at the first
 * interrupt. All that is lost is some rounds, and a round leaves no trace. Only where in its round each poller stands
 * can differ, as it does between a fast processor and a slow one.
 *
 * <p><b>The cost.</b> Watching memory is slow, so a rehearsal that compares only registers comes first. Each trial that
 * fails doubles the wait for the next and the longest round that it follows, so every round is found in the end.
 */
public final class Standstill implements KernelEvents {
    /** How many polls in a row come before the first trial. */
    private static final long LEAST_PATIENCE = 64;

    /** A trial follows rounds of up to this fraction of those polls. */
    private static final int PATIENCE_PER_CALL = 8;

    final Waits waits = new Waits();

    private final Hardware hardware;
    private long patience = LEAST_PATIENCE;
    private long pollsInARow;
    private boolean callFailed;
    private @Nullable Trial trial;

    public Standstill(Hardware hardware) {
        this.hardware = hardware;
    }

    /** Whether these many ready tasks stand still. Ask between turns. The answer lasts until the next interrupt. */
    public boolean holds(int readyTasks) {
        Trial passed = trial;
        if (passed != null && passed.hasPassed(readyTasks)) {
            trial = null;
            if (passed.watchesMemory()) {
                hardware.watchUser(null);
                waits.standStill(passed.polls());
                patience = LEAST_PATIENCE;
            } else {
                begin(true);
            }
        }
        return waits.standsStill();
    }

    /** What a thread waits for: where it is blocked, or what it polls for at a standstill. Null if it can go on. */
    public @Nullable Blocker waitOf(TaskControlBlock task) {
        return waits.of(task);
    }

    @Override
    public void syscallFailed(TaskControlBlock task, String reason) {
        callFailed = true;
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        Blocker polled = Poll.target(task, result, callFailed);
        callFailed = false;
        if (polled == null) {
            end();
        } else if (trial != null) {
            trial.polled(task, polled);
            endIfFailed(trial);
        } else if (++pollsInARow >= patience) {
            begin(false);
        }
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        if (trial != null) {
            trial.running(task);
        }
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        Blocker blocker = task.blocker();
        if (blocker != null) {
            waits.blocked(task, blocker);
            end();
        }
    }

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        waits.woken(task);
        end();
    }

    @Override
    public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
        if (task == null || !Scause.isInterrupt(scause)) {
            end();
        } else if (trial != null) {
            endIfFailed(trial);
        }
    }

    @Override
    public void signalled(TaskControlBlock task, int number) {
        end();
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        waits.created(task);
        end();
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        waits.exited(task);
        callFailed = false;
        end();
    }

    private void begin(boolean watchingMemory) {
        Trial next = new Trial(hardware, patience / PATIENCE_PER_CALL, watchingMemory);
        trial = next;
        if (watchingMemory && !hardware.watchUser(next)) {
            end();
        }
    }

    private void endIfFailed(Trial current) {
        if (current.hasFailed()) {
            end();
        }
    }

    /** Something has happened, so whatever was known of the pollers no longer holds. */
    private void end() {
        pollsInARow = 0;
        waits.moveOn();
        if (trial != null) {
            hardware.watchUser(null);
            trial = null;
            patience *= 2;
        }
    }
}
