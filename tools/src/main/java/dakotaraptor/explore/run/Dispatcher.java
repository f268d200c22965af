package dakotaraptor.explore.run;

import dakotaraptor.explore.schedule.Switch;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Scheduler;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskStatus;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The kernel's scheduler during a directed run. Kernel threads go first, and user threads as the chooser says. */
final class Dispatcher implements Scheduler {
    /** Two ticks, since the first may come at once: no short turn is ever cut off by the timer. */
    private static final int TIME_SLICE = 2;

    /** A library call is one step, unless it goes on for so many slices that it may be waiting for another thread. */
    private static final int MOST_SLICES_IN_LIBRARY = 8;

    private final Lineup lineup;
    private final Chooser chooser;
    private final Deque<TaskControlBlock> kernelThreads = new ArrayDeque<>();
    private final Map<TaskControlBlock, Strand> strands = new LinkedHashMap<>();

    /** The user thread that runs, or ran last. */
    private @Nullable Strand current;

    /** Why it left the processor. */
    private Pause pause = Pause.STOP;

    /** Who follows it, once that is decided. */
    private @Nullable Strand next;

    private @Nullable ProcessControlBlock program;

    Dispatcher(Lineup lineup, Chooser chooser) {
        this.lineup = lineup;
        this.chooser = chooser;
    }

    Strand current() {
        return Objects.requireNonNull(current);
    }

    Strand strandOf(TaskControlBlock task) {
        return Objects.requireNonNull(strands.get(task));
    }

    /** The live ones, the oldest first. */
    Collection<Strand> strands() {
        return strands.values();
    }

    /** The first process. */
    @Nullable
    ProcessControlBlock program() {
        return program;
    }

    int threads() {
        return strands.size();
    }

    void enrol(Strand strand) {
        strands.put(strand.task(), strand);
        current = current == null ? strand : current;
        program = program == null ? strand.task().process() : program;
    }

    void dismiss(Strand strand) {
        strands.remove(strand.task());
        lineup.remove(strand);
        next = next == strand ? null : next;
    }

    /** The running thread is about to be preempted in favour of {@code chosen}. */
    void handOverTo(Strand chosen) {
        next = chosen;
    }

    void switchedOut(TaskControlBlock task, boolean preempted, boolean inLibrary) {
        pause = task.status() != TaskStatus.READY ? Pause.STOP : preempted ? Pause.LONG_TURN : Pause.YIELD;
        if (pause == Pause.LONG_TURN && !current().interrupted) {
            current().target = Strand.NOTHING; // The timer has caught it between steps.
            if (inLibrary && current().slicesInLibrary++ < MOST_SLICES_IN_LIBRARY) {
                next = current;
            }
        }
        Blocker blocker = task.blocker();
        if (blocker != null) {
            lineup.remove(current());
            if (blocker.deadline() != Strand.NEVER) {
                lineup.addSleeper(current());
            }
        }
    }

    @Override
    public void add(TaskControlBlock task) {
        if (task.isKernelThread()) {
            kernelThreads.add(task);
        } else {
            lineup.add(strandOf(task));
        }
    }

    @Override
    public @Nullable TaskControlBlock fetch() {
        if (!kernelThreads.isEmpty() || lineup.isEmpty()) {
            return kernelThreads.poll();
        }
        Strand chosen = next;
        if (chosen == null) {
            // A site of its own for "after that step", half the range away from the step's.
            chosen = chooser.choose(current(), pause, current().site ^ Switch.SITES / 2, true);
            next = chosen;
        }
        if (chosen.task().status() != TaskStatus.READY) {
            lineup.waitFor(chosen);
            return null;
        }
        next = null;
        current = chosen;
        return chosen.task();
    }

    @Override
    public void remove(TaskControlBlock task) {
        kernelThreads.remove(task); // A user thread is dismissed when it exits.
    }

    @Override
    public int timeSlice(TaskControlBlock task) {
        return TIME_SLICE;
    }
}
