package dakotaraptor.os.task;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.SlotTable;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.fs.FdTable;
import dakotaraptor.os.fs.FileSystem;
import dakotaraptor.os.mm.FrameAllocator;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * All processes, by PID and as parents and children, from their birth to the wait that frees them.
 *
 * <p>The machine powers off when the first process exits. That is {@code initproc}, which adopts orphans, or else a
 * program run alone, for which the kernel stands in for {@code initproc}: it keeps PID 0, frees orphans itself and
 * gives its {@link Leftovers} time to finish.
 */
public final class ProcessTree {
    /** What {@code waitpid} takes for any child. */
    public static final long ANY_CHILD = -1;

    private static final int INIT_PID = 0;
    private static final int SHELL_PID = 1;
    private static final int CROWD = 16;
    private static final int NEARLY_NONE = 8;
    private static final String SHELL_NAME = "user_shell";

    private final TaskResources resources;
    private final Console console;
    private final SlotTable<ProcessControlBlock> pid2process = new SlotTable<>("process");

    private UserProgram.Loader loader;
    private Narrator narrator = Narrator.BY_SYMBOLS;
    private @Nullable ProcessControlBlock first;
    private @Nullable PidHandle standIn;
    private @Nullable Leftovers leftovers;
    private int liveCount;
    private OptionalInt powerOffCode = OptionalInt.empty();

    public ProcessTree(TaskResources resources, Console console) {
        this.resources = resources;
        this.console = console;
        this.loader = (name, args) -> UserProgram.load(resources, FileSystem.name(name), args);
    }

    /** Teaches the kernel more kinds of program than the book's, before the first process starts. */
    public void useLoader(UserProgram.Loader other) {
        loader = other;
    }

    public void useNarrator(Narrator other) {
        narrator = other;
    }

    public Narrator narrator() {
        return narrator;
    }

    /** Starts process 0. */
    public void startInitproc(FileName name) throws Failure {
        first = ProcessControlBlock.create(resources, loader, name.bytes(), List.of(), FdTable.standard(console));
        insert(first, null);
    }

    /** Starts one program, as process 1, with no {@code initproc}. */
    public void startAlone(FileName name, List<byte[]> args) throws Failure {
        startAlone(name.bytes(), args);
    }

    /** The same for any name that the loader knows. */
    public void startAlone(byte[] name, List<byte[]> args) throws Failure {
        // PID 0 stays taken: fork could not tell a parent of such a child.
        standIn = PidHandle.alloc(resources.pidAllocator());
        first = ProcessControlBlock.create(resources, loader, name, args, FdTable.standard(console));
        first.foreground = true;
        insert(first, null);
    }

    public ProcessControlBlock fork(TaskControlBlock caller) throws Failure {
        return insertChild(caller.process().fork(), caller);
    }

    /** The same for a program of another kind, which has made the child's address space itself. */
    public ProcessControlBlock fork(TaskControlBlock caller, TaskUserRes res, Abi abi) throws Failure {
        return insertChild(caller.process().fork(caller, res, abi), caller);
    }

    private ProcessControlBlock insertChild(ProcessControlBlock child, TaskControlBlock caller) {
        ProcessControlBlock parent = caller.process();
        child.parent = parent;
        child.foreground = parent.foreground;
        parent.children.add(child);
        insert(child, caller);
        return child;
    }

    /** Ends a thread, and with the main thread its process. */
    public void exitThread(TaskControlBlock task, int code) {
        if (task.tid() == 0) {
            exitProcess(task.process(), code);
        } else {
            task.process().exitThread(task, code);
        }
    }

    /** Ends a process, whether or not one of its threads is running. */
    public void exitProcess(ProcessControlBlock process, int code) {
        process.exit(code);
        resources.manager().events.processExited(process);
        liveCount--;
        if (process == first && (hasInitproc() || liveCount == 0)) {
            powerOff(code);
            return;
        } else if (process == first) {
            leftovers = new Leftovers(this, console, resources.processor().timer, code);
        } else if (liveCount == 0) {
            stopLeftovers("");
        }
        for (ProcessControlBlock orphan : process.children) {
            adopt(orphan);
        }
        process.children.clear();
        tellParent(process);
    }

    /** Whether the program that was run alone has ended, and only what it left behind still runs. */
    public boolean hasLeftovers() {
        return leftovers != null;
    }

    public void stopLeftovers(String why) {
        if (leftovers != null) {
            leftovers.stop(why);
        }
    }

    /** Ends a process by a signal, and prints why: {@code detail} follows the book's message. */
    public void kill(ProcessControlBlock process, Signal signal, String detail) {
        console.println("[kernel] " + signal.message() + ": " + detail);
        kill(process, signal.number());
    }

    /** Ends a process by the signal of this number, without a word. */
    public void kill(ProcessControlBlock process, int signal) {
        process.killedBy = signal;
        exitProcess(process, -signal);
    }

    /** Ends the process of a thread that caused a signal itself, saying {@code what} it did and where. */
    public void fault(TaskControlBlock task, Signal signal, String what, long pc) {
        resources.manager().events.faulted(task, signal);
        kill(task.process(), signal, what + " " + narrator.place(task, pc));
    }

    /** Makes Ctrl-C reach this process and its future children. */
    public void setForeground(ProcessControlBlock process) {
        process.foreground = true;
        if (console.takeCtrlC()) {
            interruptForeground();
        }
    }

    /** Answers Ctrl-C, and returns whether there was a process to interrupt. */
    public boolean interruptForeground() {
        if (!isInteractive()) {
            return false;
        }
        List<ProcessControlBlock> job = live();
        job.removeIf(process -> !process.foreground);
        if (job.isEmpty() && isOverrun()) {
            endAllButTheShell();
        }
        for (ProcessControlBlock process : job) {
            if (!process.isZombie() && !process.abi().intercept(Signal.SIGINT)) {
                kill(process, Signal.SIGINT, "Ctrl-C ends " + process);
            }
        }
        return !job.isEmpty();
    }

    /** Whether a crowd of processes has nearly filled the machine, so that the shell may not get to start another. */
    private boolean isOverrun() {
        FrameAllocator frames = resources.memory().frames();
        boolean nearlyFull = frames.free() < frames.total() / NEARLY_NONE
                || Limits.PROCESSES - resources.pidAllocator().used() < Limits.PROCESSES / NEARLY_NONE;
        return nearlyFull && resources.pidAllocator().used() >= CROWD;
    }

    private void endAllButTheShell() {
        List<ProcessControlBlock> crowd = live();
        crowd.removeIf(this::isMainShell);
        console.println("[kernel] The machine is full, so Ctrl-C ends all " + crowd.size() + " other processes");
        for (ProcessControlBlock process : crowd) {
            if (!process.isZombie()) {
                kill(process, Signal.SIGINT.number());
            }
        }
    }

    /** A child with this PID, or any, that has exited; or null if there is such a child but it still runs. */
    public @Nullable ProcessControlBlock findZombie(ProcessControlBlock parent, long pid) throws Failure {
        if (pid != ANY_CHILD) {
            ProcessControlBlock child = pid2process.find(pid);
            if (child == null || child.parent != parent) {
                throw new Failure("no child " + pid);
            }
            return child.isZombie() ? child : null;
        }
        if (parent.children.isEmpty()) {
            throw new Failure("no children");
        }
        for (ProcessControlBlock child : parent.children) {
            if (child.isZombie()) {
                return child;
            }
        }
        return null;
    }

    /** Frees what is left of a zombie, and its PID. */
    public void reap(ProcessControlBlock zombie) {
        if (zombie.parent != null) {
            zombie.parent.children.remove(zombie);
        }
        pid2process.remove(zombie.pid());
        zombie.reap();
    }

    /** Stops the machine as soon as the running task has been left. */
    public void powerOff(int code) {
        if (powerOffCode.isEmpty()) {
            powerOffCode = OptionalInt.of(code);
        }
        resources.processor().halt();
    }

    public OptionalInt powerOffCode() {
        return powerOffCode;
    }

    /** Ends and frees every process, which closes every file. No task may be running. */
    public void shutDown() {
        stopLeftovers("the machine is stopping");
        for (ProcessControlBlock process : pid2process.values()) {
            if (!process.isZombie()) {
                process.exit(Signal.SIGINT.exitCode());
            }
            reap(process);
        }
        loader.shutDown();
        if (standIn != null) {
            standIn.close();
        }
    }

    public ProcessControlBlock pid2process(long pid) throws Failure {
        return pid2process.get(pid);
    }

    public @Nullable ProcessControlBlock find(long pid) {
        return pid2process.find(pid);
    }

    /** Every process in the order of their PIDs, zombies too. */
    public List<ProcessControlBlock> all() {
        return pid2process.values();
    }

    /** The processes that have not exited. */
    public List<ProcessControlBlock> live() {
        List<ProcessControlBlock> live = all();
        live.removeIf(ProcessControlBlock::isZombie);
        return live;
    }

    /** The threads of every process. */
    public List<TaskControlBlock> allThreads() {
        List<TaskControlBlock> threads = new ArrayList<>();
        for (ProcessControlBlock process : all()) {
            threads.addAll(process.tasks());
        }
        return threads;
    }

    /** Whether the machine was booted to a shell, rather than for one program. */
    public boolean hasInitproc() {
        return standIn == null;
    }

    /** Whether what this process reads from the console is commands. */
    public boolean isShell(ProcessControlBlock process) {
        return isMainShell(process) || process.name().equals(SHELL_NAME);
    }

    /** Ends a shell that has no more commands, and with the main one the machine. */
    public void endShell(ProcessControlBlock shell) {
        if (isMainShell(shell)) {
            powerOff(0);
        } else {
            exitProcess(shell, 0);
        }
    }

    /** The shell that the machine was booted to is {@code initproc}'s first child, or itself. */
    private boolean isMainShell(ProcessControlBlock process) {
        return hasInitproc() && process.pid() <= SHELL_PID;
    }

    /** What is piped into a program run alone is its data, even the byte of Ctrl-C. */
    private boolean isInteractive() {
        return hasInitproc() || console.isTyped();
    }

    private void insert(ProcessControlBlock process, @Nullable TaskControlBlock creator) {
        pid2process.put(process.pid(), process);
        liveCount++;
        resources.manager().addNewTask(process.mainThread(), creator);
    }

    private void adopt(ProcessControlBlock orphan) {
        orphan.foreground &= !hasInitproc();
        orphan.parent = pid2process.find(INIT_PID);
        if (orphan.parent != null) {
            orphan.parent.children.add(orphan);
        }
        if (orphan.isZombie()) {
            tellParent(orphan);
        }
    }

    private void tellParent(ProcessControlBlock zombie) {
        if (zombie.parent == null) {
            reap(zombie);
        } else {
            zombie.parent.childWaiters.wakeAll();
            zombie.parent.abi().childExited(zombie);
        }
    }
}
