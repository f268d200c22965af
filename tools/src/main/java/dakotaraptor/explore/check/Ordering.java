package dakotaraptor.explore.check;

import dakotaraptor.inspect.model.SyncKind;
import dakotaraptor.linux.LinuxProcess;
import dakotaraptor.linux.file.FileTree;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.Abi;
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
import java.util.WeakHashMap;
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

    private static final int LINUX_READV = 65;
    private static final int LINUX_WRITEV = 66;
    private static final int LINUX_KILL = 129;
    private static final int LINUX_TGKILL = 131;

    private final Scene scene;
    private final Map<Pipe, VectorClock> pipes = new WeakHashMap<>();

    /** The last moments of the threads that have exited and not been waited for. */
    private final Map<Exit, VectorClock> exits = new HashMap<>();

    /** Threads that have exited, for as long as their slots are unused, latest first. */
    private final Deque<Retired> retired = new ArrayDeque<>();

    private int slots;
    private @Nullable TaskControlBlock running;
    private @Nullable Syscall call;

    private record Exit(int pid, long tid) {}

    private record Retired(int slot, long end) {}

    Ordering(Scene scene) {
        this.scene = scene;
    }

    private Timeline timelineOf(TaskControlBlock task) {
        return scene.threadOf(task);
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        ProcessShadow space = scene.open(process);
        if (process.abi() != Abi.BOOK
                && elf.symbols().address("__libc_start_main").isEmpty()) {
            space.shadow.stop();
            scene.notice(process.name() + " has no symbols, so its races, locks and heap cannot be checked");
        }
        Timeline before = running == null || running.isKernelThread() || running.process() != process
                ? null
                : scene.threads.get(process.mainThread());
        if (before != null) {
            begin(process.mainThread(), before.who.slot, before.clock);
        }
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        if (task.isKernelThread()) {
            return;
        }
        if (creator != null && creator.process() != task.process()) {
            ProcessShadow child = scene.open(task.process());
            child.locks.mayHaveMissedSome();
            if (timelineOf(creator).space.shadow.isStopped()) {
                child.shadow.stop();
            }
        }
        VectorClock clock = creator == null || slots > MOST_SLOTS
                ? new VectorClock()
                : timelineOf(creator).release();
        begin(task, slotFor(clock), clock);
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        running = task;
        if (slots > MOST_SLOTS && !task.isKernelThread()) {
            timelineOf(task).space.shadow.stop(); // The clocks no longer mean anything.
        }
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        running = null;
        call = null;
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        call = callOf(task);
        if (call == Syscall.CONDVAR_WAIT
                && Long.compareUnsigned(task.trapCx().x(Reg.A1), Limits.SYNC_OBJECTS_OF_A_KIND) < 0) {
            timelineOf(task).release(object(task, SyncKind.MUTEX, Reg.A1));
        } else if (call == Syscall.WRITE || call == Syscall.CLOSE) {
            releaseInto(timelineOf(task), fileOf(task));
        } else if (number >= LINUX_KILL && number <= LINUX_TGKILL && task.abi() instanceof LinuxProcess process) {
            signals(task, process, number);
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

    /** What the sender has done comes before the handler or the wait that takes a signal, in whichever thread. */
    private void signals(TaskControlBlock sender, LinuxProcess process, long number) {
        boolean toProcess = number == LINUX_KILL;
        TaskControlBlock named = process.taskWithId((int) sender.trapCx().x(number == LINUX_TGKILL ? Reg.A1 : Reg.A0));
        for (TaskControlBlock task : sender.process().tasks()) {
            boolean reached = toProcess ? named != null && named.process() == sender.process() : task == named;
            if (reached && task != sender && !task.hasExited()) {
                timelineOf(sender).release(timelineOf(task).clock);
            }
        }
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        call = null;
        Syscall returned = callOf(task);
        Timeline thread = scene.threads.get(task);
        if (thread == null) {
            return;
        } else if (returned == Syscall.WAITTID || (returned == Syscall.WAIT_THREAD && result == 0)) {
            // waittid returns any exit code, but it finds an exit on record only when it collects one.
            collect(thread, new Exit(task.process().pid(), task.trapCx().x(Reg.A0)));
        } else if (returned != null && result >= 0) {
            switch (returned) {
                case MUTEX_LOCK, MUTEX_TRYLOCK -> thread.acquire(object(task, SyncKind.MUTEX, Reg.A0));
                case MUTEX_UNLOCK -> thread.release(object(task, SyncKind.MUTEX, Reg.A0));
                case CONDVAR_WAIT -> thread.acquire(object(task, SyncKind.MUTEX, Reg.A1));
                case SEMAPHORE_DOWN, SEMAPHORE_TRYDOWN -> thread.acquire(object(task, SyncKind.SEMAPHORE, Reg.A0));
                case SEMAPHORE_UP -> thread.release(object(task, SyncKind.SEMAPHORE, Reg.A0));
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
            thread.space.threads--;
            scene.threads.remove(task);
            exits.put(new Exit(task.process().pid(), task.tid()), thread.clock);
            retired.addFirst(new Retired(thread.who.slot, thread.now()));
            if (retired.size() > MOST_SLOTS) {
                retired.removeLast();
            }
        }
    }

    @Override
    public void processExited(ProcessControlBlock process) {
        scene.close(process);
    }

    /**
     * However a process ends, its main thread exits and its pipes close. Both come after the thread that brought the
     * end about, which Ctrl-C does not have.
     */
    private void processEnds(ProcessControlBlock process, Timeline main) {
        Timeline cause = scene.threads.get(running);
        if (cause != null && (cause.task.process() == process || call == Syscall.KILL)) {
            cause.release(main.clock);
        }
        process.fdTable().files().forEach(file -> releaseInto(main, file));
    }

    private void begin(TaskControlBlock task, int slot, VectorClock clock) {
        ProcessShadow space = scene.spaceOf(task.process());
        space.threads++;
        exits.remove(new Exit(task.process().pid(), task.tid()));
        scene.threads.put(task, new Timeline(task, space, slot, clock));
    }

    /** A new thread may go on in the slot of one whose whole life comes before it. That keeps the clocks short. */
    private int slotFor(VectorClock clock) {
        Iterator<Retired> latest = retired.iterator();
        for (int tried = 0; tried < SLOTS_TRIED && latest.hasNext(); tried++) {
            Retired ended = latest.next();
            if (clock.get(ended.slot()) >= ended.end()) {
                latest.remove();
                return ended.slot();
            }
        }
        if (slots == MOST_SLOTS) {
            scene.notice(
                    "the race detector has stopped: more than " + MOST_SLOTS + " threads have not been waited for");
        }
        slots = Math.min(slots, MOST_SLOTS) + 1;
        return slots - 1;
    }

    private void collect(Timeline waiter, Exit exit) {
        VectorClock ended = exits.remove(exit);
        if (ended != null) {
            waiter.acquire(ended);
        }
    }

    private VectorClock object(TaskControlBlock task, SyncKind kind, int register) {
        return timelineOf(task).space.object(kind, task.trapCx().x(register));
    }

    private void releaseInto(Timeline thread, @Nullable File file) {
        Pipe pipe = FileTree.pipeOf(file);
        if (pipe != null) {
            thread.release(pipes.computeIfAbsent(pipe, unused -> new VectorClock()));
        }
    }

    private void acquireFrom(Timeline thread, @Nullable File file) {
        Pipe pipe = FileTree.pipeOf(file);
        if (pipe != null) {
            thread.acquire(pipes.computeIfAbsent(pipe, unused -> new VectorClock()));
        }
    }

    /** The book's call that the thread is in, or the one that orders threads as its Linux call does. */
    static @Nullable Syscall callOf(TaskControlBlock task) {
        long number = task.trapCx().x(Reg.A7);
        boolean vectored = task.abi() != Abi.BOOK && (number == LINUX_READV || number == LINUX_WRITEV);
        return !vectored ? Syscall.of(number) : number == LINUX_READV ? Syscall.READ : Syscall.WRITE;
    }

    private static @Nullable File fileOf(TaskControlBlock task) {
        try {
            return task.process().fdTable().get(task.trapCx().x(Reg.A0));
        } catch (Failure noSuchDescriptor) {
            return null;
        }
    }
}
