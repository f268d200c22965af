package dakotaraptor.explore.race;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The order that the kernel puts threads in: by starting them and waiting for them, and through mutexes, semaphores,
 * condition variables and pipes. Sleeping and yielding order nothing. It keeps a {@link Timeline} for each user thread
 * and a {@link ProcessShadow} for each process.
 */
final class Ordering implements KernelEvents {
    /** How many of the slots given up last a new thread looks at. */
    private static final int SLOTS_TRIED = 64;

    /** Clocks take memory by the square of this. */
    private static final int MOST_SLOTS = 4096;

    private final Consumer<String> notices;
    private final Map<TaskControlBlock, Timeline> timelines = new WeakHashMap<>();
    private final Map<ProcessControlBlock, ProcessShadow> spaces = new HashMap<>();
    private final Map<Pipe, VectorClock> pipes = new WeakHashMap<>();

    /** The threads that have exited and not been waited for. */
    private final Map<Exit, Timeline> exits = new HashMap<>();

    /** Threads that have exited, for as long as their slots are unused, latest first. */
    private final Deque<Timeline> retired = new ArrayDeque<>();

    private int slots;
    private @Nullable TaskControlBlock running;
    private @Nullable Syscall call;

    private record Exit(int pid, long tid) {}

    Ordering(Consumer<String> notices) {
        this.notices = notices;
    }

    Timeline timelineOf(TaskControlBlock task) {
        return Objects.requireNonNull(timelines.get(task));
    }

    ProcessShadow spaceOf(ProcessControlBlock process) {
        return Objects.requireNonNull(spaces.get(process));
    }

    /** Whether there have been more threads than slots, so that the clocks no longer mean anything. */
    boolean isOverwhelmed() {
        return slots > MOST_SLOTS;
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        ProcessShadow space = new ProcessShadow(elf.symbols());
        if (spaces.put(process, space) != null) {
            Timeline before = timelineOf(process.mainThread());
            space.threads = 1;
            timelines.put(process.mainThread(), timeline(process.mainThread(), before.slot, before.clock));
        }
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        if (task.isKernelThread()) {
            return;
        }
        if (creator != null && creator.process() != task.process()) {
            spaces.put(task.process(), new ProcessShadow(spaceOf(creator.process()).symbols));
        }
        spaceOf(task.process()).threads++;
        VectorClock clock = creator == null || isOverwhelmed()
                ? new VectorClock()
                : timelineOf(creator).release();
        timelines.put(task, timeline(task, slotFor(clock), clock));
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        running = task;
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        running = null;
        call = null;
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        call = Syscall.of(number);
        if (call == Syscall.CONDVAR_WAIT
                && Long.compareUnsigned(task.trapCx().x(Reg.A1), Limits.SYNC_OBJECTS_OF_A_KIND) < 0) {
            timelineOf(task).release(object(task, Syscall.MUTEX_CREATE, Reg.A1));
        } else if (call == Syscall.WRITE || call == Syscall.CLOSE) {
            releaseInto(timelineOf(task), fileOf(task));
        }
    }

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        boolean signalled = call == Syscall.CONDVAR_SIGNAL || call == Syscall.CONDVAR_BROADCAST;
        // The call also wakes the threads that poll for an exit, and that orders nothing.
        if (signalled && running != null && !task.isKernelThread() && callOf(task) == Syscall.CONDVAR_WAIT) {
            timelineOf(running).release(timelineOf(task).clock);
        }
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        call = null;
        Syscall returned = callOf(task);
        Timeline thread = timelineOf(task);
        if (returned == Syscall.WAITTID || (returned == Syscall.WAIT_THREAD && result == 0)) {
            // waittid returns any exit code, but it finds an exit on record only when it collects one.
            collect(thread, new Exit(task.process().pid(), task.trapCx().x(Reg.A0)));
        } else if (returned != null && result >= 0) {
            switch (returned) {
                case MUTEX_LOCK, MUTEX_TRYLOCK -> thread.acquire(object(task, Syscall.MUTEX_CREATE, Reg.A0));
                case MUTEX_UNLOCK -> thread.release(object(task, Syscall.MUTEX_CREATE, Reg.A0));
                case CONDVAR_WAIT -> thread.acquire(object(task, Syscall.MUTEX_CREATE, Reg.A1));
                case SEMAPHORE_DOWN, SEMAPHORE_TRYDOWN ->
                    thread.acquire(object(task, Syscall.SEMAPHORE_CREATE, Reg.A0));
                case SEMAPHORE_UP -> thread.release(object(task, Syscall.SEMAPHORE_CREATE, Reg.A0));
                case WAITPID, WAIT_PROCESS -> collect(thread, new Exit((int) result, 0));
                case READ -> acquireFrom(thread, task.fileInUse());
                default -> {}
            }
        }
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        if (!task.isKernelThread()) {
            Timeline thread = timelineOf(task);
            if (task.tid() == 0) {
                processEnds(task.process(), thread);
            }
            ProcessShadow space = spaceOf(task.process());
            space.threads--;
            space.shadow.forget(thread.stackBottom, thread.stackBottom + Layout.USER_STACK_SIZE);
            exits.put(new Exit(task.process().pid(), task.tid()), thread);
            retired.addFirst(thread);
            if (retired.size() > MOST_SLOTS) {
                retired.removeLast();
            }
        }
    }

    @Override
    public void processExited(ProcessControlBlock process) {
        spaces.remove(process);
    }

    /**
     * However a process ends, its main thread exits and its pipes close. Both come after the thread that brought the
     * end about, which Ctrl-C does not have.
     */
    private void processEnds(ProcessControlBlock process, Timeline main) {
        if (running != null && !running.isKernelThread() && (running.process() == process || call == Syscall.KILL)) {
            timelineOf(running).release(main.clock);
        }
        process.fdTable().files().forEach(file -> releaseInto(main, file));
    }

    private Timeline timeline(TaskControlBlock task, int slot, VectorClock clock) {
        exits.remove(new Exit(task.process().pid(), task.tid()));
        return new Timeline(slot, task.tid(), clock, task.res().ustackBottom());
    }

    /** A new thread may go on in the slot of one whose whole life comes before it. That keeps the clocks short. */
    private int slotFor(VectorClock clock) {
        Iterator<Timeline> latest = retired.iterator();
        for (int tried = 0; tried < SLOTS_TRIED && latest.hasNext(); tried++) {
            Timeline ended = latest.next();
            if (clock.get(ended.slot) >= ended.now()) {
                latest.remove();
                return ended.slot;
            }
        }
        if (slots == MOST_SLOTS) {
            notices.accept("--races has stopped: more than " + MOST_SLOTS + " threads have not been waited for");
        }
        slots = Math.min(slots, MOST_SLOTS) + 1;
        return slots - 1;
    }

    private void collect(Timeline waiter, Exit exit) {
        Timeline ended = exits.remove(exit);
        if (ended != null) {
            waiter.acquire(ended.clock);
        }
    }

    private VectorClock object(TaskControlBlock task, Syscall maker, int register) {
        return spaceOf(task.process()).object(maker, task.trapCx().x(register));
    }

    private void releaseInto(Timeline thread, @Nullable File file) {
        if (file instanceof Pipe.End end) {
            thread.release(pipes.computeIfAbsent(end.pipe(), unused -> new VectorClock()));
        }
    }

    private void acquireFrom(Timeline thread, @Nullable File file) {
        if (file instanceof Pipe.End end) {
            thread.acquire(pipes.computeIfAbsent(end.pipe(), unused -> new VectorClock()));
        }
    }

    static @Nullable Syscall callOf(TaskControlBlock task) {
        return Syscall.of(task.trapCx().x(Reg.A7));
    }

    private static @Nullable File fileOf(TaskControlBlock task) {
        try {
            return task.process().fdTable().get(task.trapCx().x(Reg.A0));
        } catch (Failure noSuchDescriptor) {
            return null;
        }
    }
}
