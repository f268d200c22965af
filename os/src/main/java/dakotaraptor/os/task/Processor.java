package dakotaraptor.os.task;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.TaskContext;
import dakotaraptor.os.arch.TrapFrame;
import dakotaraptor.os.sync.Step;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One hart's view of scheduling: the task it runs, and the idle flow that it goes back to between tasks.
 *
 * <p>The methods that switch end a gate. They set up a call of {@code __switch} and return its address, which the
 * caller must return in turn. {@code resumeAt} is where the task goes on when it is next switched to.
 */
public final class Processor {
    /** In instructions. A busy host can stall for a whole tick, and a task should not lose its turn to that. */
    private static final long SHORTEST_TURN = 20_000;

    /** Long system calls also take time without instructions, and must not hold the processor for ever. */
    private static final int MOST_TICKS_FORGIVEN = 3;

    private final Hardware hardware;
    private final TaskManager manager;
    final Timer timer;

    private TaskContext idleTaskCx = TaskContext.under(KernelImage.BOOT_STACK_TOP);
    private @Nullable TaskControlBlock current;
    private @Nullable KernelStack stackToFree;
    private long switchedInAt;
    private int ticksForgiven;
    private boolean halting;

    public Processor(Hardware hardware, TaskManager manager, Timer timer) {
        this.hardware = hardware;
        this.manager = manager;
        this.timer = timer;
    }

    /** The running task, or null in the idle flow. */
    public @Nullable TaskControlBlock current() {
        return current;
    }

    public TaskControlBlock currentTask() {
        return Objects.requireNonNull(current, "no task is running");
    }

    /** One round of the idle flow, on the boot stack: the {@code run_tasks} gate. */
    public long runTasks() {
        if (stackToFree != null) {
            stackToFree.close();
            stackToFree = null;
        }
        if (halting) {
            return KernelImage.SHUTDOWN;
        }
        TaskControlBlock task = manager.fetchTask();
        if (task == null) {
            return idle();
        }
        current = task;
        switchedInAt = hardware.csr(Csr.INSTRET);
        ticksForgiven = 0;
        timer.startTicking();
        task.abi().switched(task, true);
        manager.events.switchedIn(task);
        if (task.isKernelThread()) {
            trapOnStack(task.kstack().bottom());
        }
        idleTaskCx = switchTo(task.taskCx, KernelImage.RUN_TASKS);
        return KernelImage.SWITCH;
    }

    /** Has the idle flow wait for an interrupt. */
    public long idle() {
        trapOnStack(KernelImage.BOOT_STACK_BOTTOM);
        return KernelImage.IDLE;
    }

    /** Charges a tick of the timer to the running task, unless that has hardly begun its turn. */
    public void tick() {
        if (current == null) {
            return;
        }
        if (hardware.csr(Csr.INSTRET) - switchedInAt < SHORTEST_TURN && ticksForgiven < MOST_TICKS_FORGIVEN) {
            ticksForgiven++;
        } else if (current.timeSlice > 0 && --current.timeSlice == 0) {
            current.requestResched();
        }
    }

    /** Preempts the running task. */
    public long suspendCurrentAndRunNext(long resumeAt) {
        manager.addTask(currentTask());
        return schedule(resumeAt, true);
    }

    /** Blocks the running task or lets it yield, as an unfinished {@code step} says. */
    public long pauseCurrentAndRunNext(Step step, long resumeAt) {
        TaskControlBlock task = currentTask();
        if (step instanceof Step.Block block) {
            task.continuation = block.then();
            manager.blockTask(task, block.blocker());
        } else {
            task.continuation = ((Step.Yield) step).then();
            manager.addTask(task);
        }
        return schedule(resumeAt, false);
    }

    /** Leaves a task that has exited, for good. */
    public long exitCurrentAndRunNext() {
        return schedule(KernelImage.HALTED, false);
    }

    /** Frees the kernel stack of a task that has exited, though not before the hart has left it. */
    void freeStackOf(TaskControlBlock task) {
        if (task == current) {
            stackToFree = task.kstack();
        } else {
            task.kstack().close();
        }
    }

    /** Has the running task give way, and the idle flow shut down rather than pick another. */
    public void halt() {
        halting = true;
        if (current != null) {
            current.requestResched();
        }
    }

    private long schedule(long resumeAt, boolean preempted) {
        TaskControlBlock task = currentTask();
        task.taskCx = switchTo(idleTaskCx, resumeAt);
        current = null;
        task.abi().switched(task, false);
        manager.events.switchedOut(task, preempted);
        return KernelImage.SWITCH;
    }

    /** Loads the arguments of {@code __switch}, and returns where it will save the flow that is running now. */
    private TaskContext switchTo(TaskContext next, long resumeAt) {
        TaskContext saved = TaskContext.under(hardware.register(Reg.SP));
        hardware.setRegister(Reg.A0, saved.address());
        hardware.setRegister(Reg.A1, next.address());
        hardware.setRegister(Reg.RA, resumeAt);
        return saved;
    }

    /** Prepares {@code __kernel_trap} for a flow that will run in supervisor mode, on the stack that ends here. */
    private void trapOnStack(long bottom) {
        hardware.setCsr(Csr.STVEC, KernelImage.KERNEL_TRAP);
        hardware.setCsr(Csr.SSCRATCH, bottom + TrapFrame.SIZE + TaskContext.SIZE);
    }
}
