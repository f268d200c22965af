package dakotaraptor.os.task;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.TaskContext;
import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.RecycleAllocator;
import dakotaraptor.os.base.SlotTable;
import dakotaraptor.os.base.Undo;
import dakotaraptor.os.fs.Executable;
import dakotaraptor.os.fs.FdTable;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.SyncObjects;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Reg;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A process: the threads, and what they share. It owns its address space, descriptors and synchronisation objects
 * until it exits, and its PID and its main thread's kernel stack until it is waited for. How processes stand to each
 * other is the business of {@link ProcessTree}.
 */
public final class ProcessControlBlock {
    private final TaskResources resources;
    private final UserProgram.Loader loader;
    private final PidHandle pid;
    private final FdTable fdTable;
    private final SyncObjects syncObjects;
    private final SlotTable<TaskControlBlock> tasks = new SlotTable<>("thread");
    private final TaskControlBlock mainThread;
    private final WaitQueue lastThread = new WaitQueue(Blocker.WokenBy.SIBLING, () -> "the other threads to exit");

    private RecycleAllocator taskResAllocator;
    private MemorySet memorySet;
    private Executable executable;
    private Abi abi = Abi.BOOK;
    private int liveThreads = 1;

    // The family, which ProcessTree keeps.
    final Set<ProcessControlBlock> children = new LinkedHashSet<>();
    final WaitQueue childWaiters = new WaitQueue(Blocker.WokenBy.CHILD, () -> "a child to exit");
    boolean foreground;
    int killedBy;

    @Nullable
    ProcessControlBlock parent;

    private ProcessControlBlock(
            TaskResources resources,
            UserProgram.Loader loader,
            PidHandle pid,
            KernelStack kstack,
            TaskUserRes res,
            Executable executable,
            FdTable fdTable)
            throws Failure {
        this.resources = resources;
        this.loader = loader;
        this.pid = pid;
        this.memorySet = res.memorySet();
        this.executable = executable;
        this.fdTable = fdTable;
        this.syncObjects = new SyncObjects(resources.syncObjects());
        this.taskResAllocator = newTidAllocator();
        this.mainThread = addThread(kstack, res);
    }

    /** A process that will start the program {@code name}: the book's {@code new}. */
    static ProcessControlBlock create(
            TaskResources resources, UserProgram.Loader loader, byte[] name, List<byte[]> args, FdTable fdTable)
            throws Failure {
        try (Undo undo = new Undo()) {
            undo.track(fdTable);
            UserProgram program = undo.track(loader.load(name, args));
            PidHandle pid = undo.track(PidHandle.alloc(resources.pidAllocator()));
            KernelStack kstack = undo.track(resources.kstackAlloc());
            var process = new ProcessControlBlock(
                    resources, loader, pid, kstack, program.res(), program.executable(), fdTable);
            process.start(program);
            return undo.commit(process);
        }
    }

    /** A copy of this process, whose only thread will see its {@code fork} return 0. */
    ProcessControlBlock fork() throws Failure {
        requireSingleThread("fork");
        return fork(
                mainThread,
                new TaskUserRes(memorySet.duplicate(), mainThread.res().ustackBase(), 0),
                abi);
    }

    /** A child that takes over the space of {@code res}, and whose only thread is a copy of {@code caller}. */
    ProcessControlBlock fork(TaskControlBlock caller, TaskUserRes res, Abi childAbi) throws Failure {
        try (Undo undo = new Undo()) {
            undo.track(res.memorySet());
            PidHandle childPid = undo.track(PidHandle.alloc(resources.pidAllocator()));
            KernelStack kstack = undo.track(resources.kstackAlloc());
            var child =
                    new ProcessControlBlock(resources, loader, childPid, kstack, res, executable, fdTable.duplicate());
            child.mainThread.trapCx().initAsChildOf(caller.trapCx(), kstack.top());
            child.abi = childAbi;
            childAbi.start(child);
            return undo.commit(child);
        }
    }

    /** Replaces the program with one from the disk. */
    public void exec(FileName name, List<byte[]> args) throws Failure {
        requireSingleThread("exec");
        exec(loader.load(name.bytes(), args));
    }

    /** Replaces the program of a process with one live thread. The descriptors stay; synchronisation objects go. */
    public void exec(UserProgram program) throws Failure {
        RecycleAllocator tids = newTidAllocator();
        // Nothing fails from here on.
        abi.stop(0);
        dropOtherThreads();
        taskResAllocator = tids;
        syncObjects.clear();
        memorySet.close();
        memorySet = program.res().memorySet();
        executable = program.executable();
        mainThread.moveInto(program.res(), trapCxOf(program.res()));
        start(program);
    }

    /** Starts a thread at {@code entry}, with {@code arg} in {@code a0}. */
    public TaskControlBlock createThread(TaskControlBlock creator, long entry, long arg) throws Failure {
        try (Undo undo = new Undo()) {
            int tid = taskResAllocator.alloc();
            undo.track(() -> taskResAllocator.dealloc(tid));
            TaskUserRes res =
                    undo.track(new TaskUserRes(memorySet, creator.res().ustackBase(), tid).allocUserRes());
            KernelStack kstack = undo.track(resources.kstackAlloc());
            TaskControlBlock task = undo.commit(addThread(kstack, res));
            initTrapCx(task, entry, res.ustackTop(), arg);
            task.trapCx().setX(Reg.GP, creator.trapCx().x(Reg.GP));
            liveThreads++;
            resources.manager().addNewTask(task, creator);
            return task;
        }
    }

    /** Starts a copy of {@code creator}, on a stack of the program's own, once {@code prepare} has seen to it. */
    public void cloneThread(TaskControlBlock creator, long bottom, long top, Consumer<TaskControlBlock> prepare)
            throws Failure {
        try (Undo undo = new Undo()) {
            int tid = taskResAllocator.alloc();
            undo.track(() -> taskResAllocator.dealloc(tid));
            var res = undo.track(new TaskUserRes(memorySet, TaskUserRes.OWN_STACKS, tid, bottom, top).allocUserRes());
            TaskControlBlock task = undo.commit(addThread(resources.kstackAlloc(), res));
            task.trapCx().initAsChildOf(creator.trapCx(), task.kstack().top());
            prepare.accept(task);
            liveThreads++;
            resources.manager().addNewTask(task, creator);
        }
    }

    /** Ends a thread other than the main one. Its TID and kernel stack stay until {@link #reapThread}. */
    void exitThread(TaskControlBlock task, int code) {
        task.res().close();
        task.exit(code);
        task.wakeDependants();
        if (--liveThreads == 1) {
            lastThread.wakeAll();
        }
    }

    /** Blocks the calling thread until every other one has exited. */
    public Step waitUntilAlone() {
        return liveThreads == 1 ? Step.OK : Step.block(lastThread, () -> Step.OK);
    }

    /** Frees what is left of a thread that has exited. */
    public void reapThread(TaskControlBlock task) {
        forgetThread(task);
        taskResAllocator.dealloc(task.tid());
    }

    /** Frees a thread that has exited, but does not give its TID to another. */
    public void forgetThread(TaskControlBlock task) {
        tasks.remove(task.tid());
        resources.processor().freeStackOf(task);
    }

    /** Ends every thread, whatever it is doing, and leaves a zombie. */
    void exit(int code) {
        abi.stop(code);
        List<TaskControlBlock> threads = tasks.values();
        threads.removeIf(TaskControlBlock::hasExited);
        for (TaskControlBlock task : threads) {
            task.exit(code);
        }
        for (TaskControlBlock task : threads) {
            task.wakeDependants();
        }
        liveThreads = 0;
        dropOtherThreads();
        syncObjects.clear();
        fdTable.close();
        memorySet.close();
    }

    /** Frees what is left of a zombie. */
    void reap() {
        reapThread(mainThread);
        pid.close();
    }

    public int pid() {
        return pid.value();
    }

    public String name() {
        return executable.name();
    }

    public Executable executable() {
        return executable;
    }

    public Abi abi() {
        return abi;
    }

    /** The number of the signal that ended it, or 0. */
    public int killedBy() {
        return killedBy;
    }

    public boolean isZombie() {
        return mainThread.hasExited();
    }

    /** Whether Ctrl-C reaches it. */
    public boolean isForeground() {
        return foreground;
    }

    public int exitCode() {
        return mainThread.exitCode();
    }

    public @Nullable ProcessControlBlock parent() {
        return parent;
    }

    public Collection<ProcessControlBlock> children() {
        return Collections.unmodifiableSet(children);
    }

    /** Where its threads wait for a child to exit. */
    public Blocker childWaiters() {
        return childWaiters;
    }

    public MemorySet memorySet() {
        return memorySet;
    }

    public FdTable fdTable() {
        return fdTable;
    }

    public SyncObjects syncObjects() {
        return syncObjects;
    }

    /** @deprecated see {@link PollWatch} */
    @Deprecated
    public PollWatch pollWatch() {
        return new PollWatch();
    }

    public TaskControlBlock mainThread() {
        return mainThread;
    }

    public TaskControlBlock task(long tid) throws Failure {
        return tasks.get(tid);
    }

    /** The threads in the order of their TIDs, with those that have exited but not been waited for. */
    public List<TaskControlBlock> tasks() {
        return tasks.values();
    }

    /** Such as "process 3 (threads)". */
    @Override
    public String toString() {
        return "process " + pid() + " (" + name() + ")";
    }

    /** Makes a thread whose first switch "returns" to {@code trap_return}. */
    private TaskControlBlock addThread(KernelStack kstack, TaskUserRes res) {
        Hardware hardware = resources.memory().hardware();
        MemorySet kernelSpace = resources.memory().kernelSpace();
        TaskContext taskCx = TaskContext.push(hardware, kernelSpace::translate, KernelImage.TRAP_RETURN, kstack.top());
        TaskControlBlock task = new TaskControlBlock(resources.manager(), kstack, taskCx, this, res.tid());
        task.moveInto(res, trapCxOf(res));
        tasks.put(res.tid(), task);
        return task;
    }

    private void start(UserProgram program) {
        initTrapCx(mainThread, program.entry(), program.sp(), program.argc());
        mainThread.trapCx().setX(Reg.A1, program.sp());
        abi = program.abi();
        abi.start(this);
        resources.manager().events.programLoaded(this, program.elf());
    }

    private void initTrapCx(TaskControlBlock task, long entry, long sp, long a0) {
        long kernelSatp = resources.memory().kernelSpace().token();
        task.trapCx().appInitContext(entry, sp, kernelSatp, task.kstack().top());
        task.trapCx().setX(Reg.A0, a0);
    }

    private TrapContext trapCxOf(TaskUserRes res) {
        return new TrapContext(resources.memory().hardware(), res.memorySet().translate(res.trapCxUserVa()));
    }

    private void dropOtherThreads() {
        for (TaskControlBlock task : tasks.values()) {
            if (task != mainThread) {
                reapThread(task);
            }
        }
    }

    private void requireSingleThread(String call) throws Failure {
        if (liveThreads > 1) {
            throw new Failure(call + " needs a process with no other live thread");
        }
    }

    /** An allocator that has given TID 0 to the main thread. Memory runs out long before it does. */
    private static RecycleAllocator newTidAllocator() throws Failure {
        RecycleAllocator allocator = new RecycleAllocator("TIDs", Integer.MAX_VALUE);
        allocator.alloc();
        return allocator;
    }
}
