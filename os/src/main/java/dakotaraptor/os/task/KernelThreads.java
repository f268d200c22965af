package dakotaraptor.os.task;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.TaskContext;
import dakotaraptor.os.arch.TrapFrame;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.RecycleAllocator;
import dakotaraptor.os.base.SlotTable;
import dakotaraptor.os.mm.Memory;
import dakotaraptor.os.sync.Step;
import java.util.List;

/**
 * The kernel's own threads: tasks with a kernel stack and nothing else. They run in the kernel's address space, take
 * no PID, and share the ready queue and {@code __switch} with user threads. Nobody waits for one, so it is freed as
 * soon as the hart has left its stack.
 */
public final class KernelThreads {
    private final TaskResources resources;
    private final Memory memory;
    private final Processor processor;
    private final RecycleAllocator numbers = new RecycleAllocator("kernel threads", Integer.MAX_VALUE);
    private final SlotTable<TaskControlBlock> threads = new SlotTable<>("kernel thread");

    public KernelThreads(TaskResources resources) {
        this.resources = resources;
        this.memory = resources.memory();
        this.processor = resources.processor();
    }

    /**
     * Starts a thread that calls the RISC-V function {@code entry} with {@code arg}, and exits when that returns. Its
     * stack is made to look as if it had been preempted before its first instruction:
     *
     * <pre>
     * top   TrapFrame     sepc = entry, a0 = arg, ra = kernel_thread_exit, sp = top
     *       TaskContext   ra = __trapret, sp = the frame
     * </pre>
     */
    public TaskControlBlock kernelThread(String name, long entry, long arg) throws Failure {
        KernelStack kstack = resources.kstackAlloc();
        long frame = kstack.top() - TrapFrame.SIZE;
        frameAt(frame).initKernelThread(entry, arg, kstack.top());
        return start(name, kstack, KernelImage.TRAPRET, frame);
    }

    /** Starts a thread whose body is Java. It runs a step at a time, and exits when a step is done. */
    public TaskControlBlock kernelThread(String name, Step.Continuation body) throws Failure {
        KernelStack kstack = resources.kstackAlloc();
        TaskControlBlock task = start(name, kstack, KernelImage.ENTER_JAVA_THREAD, kstack.top());
        task.continuation = body;
        return task;
    }

    /** The {@code resume_java_thread} gate. */
    public long resumeJavaThread() {
        TaskControlBlock task = processor.currentTask();
        Step step;
        try {
            step = task.takeContinuation().resume();
        } catch (Failure failure) {
            throw new IllegalStateException(task + " failed: " + failure.reason(), failure);
        }
        if (step instanceof Step.Done done) {
            return exitCurrentAndRunNext((int) done.result());
        }
        return processor.pauseCurrentAndRunNext(step, KernelImage.ENTER_JAVA_THREAD);
    }

    public long exitCurrentAndRunNext(int code) {
        exit(processor.currentTask(), code);
        return processor.exitCurrentAndRunNext();
    }

    /** The trap frame at this address of a kernel stack. */
    public TrapFrame frameAt(long address) {
        return TrapFrame.onStack(memory.hardware(), memory.kernelSpace()::translate, address);
    }

    /** The threads that have not exited. */
    public List<TaskControlBlock> all() {
        return threads.values();
    }

    /** Ends them all. No task may be running. */
    public void shutDown() {
        for (TaskControlBlock task : threads.values()) {
            exit(task, 0);
        }
    }

    private TaskControlBlock start(String name, KernelStack kstack, long ra, long sp) throws Failure {
        TaskContext taskCx = TaskContext.push(memory.hardware(), memory.kernelSpace()::translate, ra, sp);
        TaskControlBlock task = new TaskControlBlock(resources.manager(), kstack, taskCx, name, numbers.alloc());
        threads.put(task.tid(), task);
        resources.manager().addNewTask(task, null);
        return task;
    }

    private void exit(TaskControlBlock task, int code) {
        task.exit(code);
        task.wakeDependants();
        threads.remove(task.tid());
        numbers.dealloc(task.tid());
        processor.freeStackOf(task);
    }
}
