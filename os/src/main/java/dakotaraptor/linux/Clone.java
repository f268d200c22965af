package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.EAGAIN;
import static dakotaraptor.linux.abi.Errno.EINVAL;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Undo;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.os.task.TaskUserRes;
import dakotaraptor.vm.isa.Reg;

/** One call of {@code clone}, which makes a thread, or a process as {@code fork} or {@code vfork} does. */
record Clone(LinuxThread caller, int flags, long stack, long parentTid, long tls, long childTid) {
    private static final int EXIT_SIGNAL = 0xff;
    private static final int VM = 0x100;
    private static final int FS = 0x200;
    private static final int FILES = 0x400;
    private static final int SIGHAND = 0x800;
    private static final int VFORK = 0x4000;
    private static final int THREAD = 0x1_0000;
    private static final int SYSVSEM = 0x4_0000;
    private static final int SETTLS = 0x8_0000;
    private static final int PARENT_SETTID = 0x10_0000;
    private static final int CHILD_CLEARTID = 0x20_0000;
    private static final int DETACHED = 0x40_0000;
    private static final int CHILD_SETTID = 0x100_0000;

    private static final int OPTIONS =
            EXIT_SIGNAL | SYSVSEM | SETTLS | PARENT_SETTID | CHILD_CLEARTID | DETACHED | CHILD_SETTID;

    /**
     * No task is made from the last of the frames. A program that makes tasks until it cannot is thus told so, rather
     * than killed when one of them touches its stack.
     */
    private static final int FRAMES_PER_RESERVED_FRAME = 16;

    Step make() throws Failure {
        EINVAL.when((has(THREAD) && !has(SIGHAND)) || (has(SIGHAND) && !has(VM)), "that cannot be shared alone");
        int sharing = flags & ~OPTIONS;
        boolean isThread = sharing == (VM | FS | FILES | SIGHAND | THREAD);
        if (!isThread && sharing != 0 && (sharing & ~VM) != VFORK) {
            throw caller.process.lacks(EINVAL, "clone with the flags 0x" + Integer.toHexString(sharing));
        }
        FrameAllocator frames = caller.linux().kernel.memory().frames();
        EAGAIN.when(frames.free() < frames.total() / FRAMES_PER_RESERVED_FRAME, "nearly out of frames");
        try {
            return isThread ? thread() : process();
        } catch (Failure exhausted) {
            throw EAGAIN.failure(exhausted.reason());
        }
    }

    private Step thread() throws Failure {
        LinuxProcess process = caller.process;
        int id = process.linux.newThreadId();
        process.block().cloneThread(caller.task(), stackBottom(), stackTop(), task -> prepare(process.add(task, id)));
        return Step.done(id);
    }

    private Step process() throws Failure {
        LinuxProcess parent = caller.process;
        Linux linux = parent.linux;
        LinuxProcess child;
        TaskUserRes res;
        try (Undo undo = new Undo()) {
            MemorySet memorySet = undo.track(linux.kernel.memory().newUserSpace());
            child = new LinuxProcess(linux, parent.space.copyInto(memorySet, has(VM)), parent.inheritance.copy());
            res = undo.commit(
                    new TaskUserRes(memorySet, TaskUserRes.OWN_STACKS, 0, stackBottom(), stackTop()).allocUserRes());
        }
        child.delivery.takeAfter(parent.delivery, true);
        int pid = linux.processes.fork(caller.task(), res, child).pid();
        child.mainThread().signalStack = caller.signalStack;
        prepare(child.mainThread());
        if (!has(VFORK)) {
            return Step.done(pid);
        }
        WaitQueue waiting = new WaitQueue(Blocker.WokenBy.CHILD, () -> "its child to exec or exit");
        child.atStop = () -> release(child, waiting);
        return Step.block(waiting, () -> Step.done(pid));
    }

    private void release(LinuxProcess child, WaitQueue waiting) {
        try {
            if (has(VM) && caller.task().blocker() == waiting) {
                child.space.giveBack(caller.process.space);
            }
        } catch (Failure noFrame) {
            caller.process.delivery.starve(caller.task());
        }
        waiting.wakeAll();
    }

    private void prepare(LinuxThread child) {
        child.takeAfter(caller);
        child.name = caller.name;
        child.tidAddress = has(CHILD_CLEARTID) ? childTid : 0;
        if (stack != 0) {
            child.task().trapCx().setX(Reg.SP, stack);
        }
        if (has(SETTLS)) {
            child.task().trapCx().setX(Reg.TP, tls);
        }
        if (has(PARENT_SETTID)) {
            FutexCalls.storeIfPossible(caller, parentTid, child.id);
        }
        if (has(CHILD_SETTID)) {
            FutexCalls.storeIfPossible(child, childTid, child.id);
        }
    }

    /** The kernel does not need to know where a stack is, but its reports do. */
    private long stackBottom() {
        LazyArea area = caller.process.space.areas.find(stack - 1);
        return stack == 0 ? caller.task().res().ustackBottom() : area == null ? stack : area.start();
    }

    private long stackTop() {
        return stack == 0 ? caller.task().res().ustackTop() : stack;
    }

    private boolean has(int flag) {
        return (flags & flag) != 0;
    }
}
