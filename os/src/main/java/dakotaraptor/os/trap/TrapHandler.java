package dakotaraptor.os.trap;

import dakotaraptor.easyfs.DamagedDiskException;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.syscall.Syscalls;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessTree;
import dakotaraptor.os.task.Processor;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import java.io.UncheckedIOException;

/**
 * The way in from user mode, and the way back. Each public method is a gate, and returns where the hart goes on.
 *
 * <pre>
 * ecall, fault, interrupt -&gt; __alltraps -&gt; trapHandler -&gt; __restore -&gt; sret
 *                                             |               ^
 *                                          __switch ... __switch -&gt; trapReturn, or resumeSyscall after a wait
 * </pre>
 */
public final class TrapHandler {
    private final Hardware hardware;
    private final Processor processor;
    private final ProcessTree processes;
    private final Syscalls syscalls;
    private final Interrupts interrupts;
    private final KernelEvents events;

    public TrapHandler(
            Hardware hardware,
            Processor processor,
            ProcessTree processes,
            Syscalls syscalls,
            Interrupts interrupts,
            KernelEvents events) {
        this.hardware = hardware;
        this.processor = processor;
        this.processes = processes;
        this.syscalls = syscalls;
        this.interrupts = interrupts;
        this.events = events;
    }

    /** The {@code trap_handler} gate. The thread's registers are in its trap context. */
    public long trapHandler() {
        TaskControlBlock task = processor.currentTask();
        long scause = hardware.csr(Csr.SCAUSE);
        if (scause == Scause.USER_ECALL) {
            TrapContext cx = task.trapCx();
            cx.setSepc(cx.sepc() + TrapContext.ECALL_SIZE);
            long number = cx.x(Reg.A7);
            events.syscallEntered(task, number);
            return serve(task, () -> syscall(task, number), false);
        }
        long stval = hardware.csr(Csr.STVAL);
        events.trapped(task, scause, stval);
        if (Scause.isInterrupt(scause)) {
            interrupts.handle(scause);
        } else if (!task.abi().fault(task, scause, stval)) {
            fault(task, scause, stval);
        }
        return leave(task, false);
    }

    /** The {@code resume_syscall} gate: the thread has been switched to after waiting inside a system call. */
    public long resumeSyscall() {
        TaskControlBlock task = processor.currentTask();
        return serve(task, task.takeContinuation(), true);
    }

    /** The {@code trap_return} gate: the thread has been switched to, new or after a preemption. */
    public long trapReturn() {
        return restore(processor.currentTask(), true);
    }

    private Step syscall(TaskControlBlock task, long number) throws Failure {
        return task.abi() == Abi.BOOK
                ? syscalls.syscall(task, number)
                : task.abi().syscall(task, number);
    }

    /** Runs a system call as far as it gets, which is its end or its next wait. */
    private long serve(TaskControlBlock task, Step.Continuation call, boolean switched) {
        Step step;
        try {
            step = call.resume();
        } catch (Failure | DamagedDiskException | UncheckedIOException failure) {
            events.syscallFailed(task, String.valueOf(failure.getMessage()));
            step = Step.done(task.abi().resultOf(task, failure));
        }
        if (task.hasExited()) {
            return processor.exitCurrentAndRunNext();
        }
        if (!(step instanceof Step.Done done)) {
            return processor.pauseCurrentAndRunNext(step, KernelImage.RESUME_SYSCALL);
        }
        events.syscallReturned(task, done.result());
        task.releaseFile();
        task.trapCx().setX(Reg.A0, done.result());
        return leave(task, switched);
    }

    private long leave(TaskControlBlock task, boolean switched) {
        if (task.hasExited()) {
            return processor.exitCurrentAndRunNext();
        }
        if (task.needResched()) {
            return processor.suspendCurrentAndRunNext(KernelImage.TRAP_RETURN);
        }
        return restore(task, switched);
    }

    /** Calls {@code __restore}. The floating-point registers are still the thread's own unless it was switched out. */
    private long restore(TaskControlBlock task, boolean switched) {
        boolean floatsChanged = task.abi().returnToUser(task);
        if (task.hasExited()) {
            return processor.exitCurrentAndRunNext();
        }
        if (switched) {
            hardware.setCsr(Csr.STVEC, Layout.TRAMPOLINE);
        }
        hardware.setRegister(Reg.A0, task.res().trapCxUserVa());
        hardware.setRegister(Reg.A1, task.res().memorySet().token());
        hardware.setRegister(Reg.A2, switched || floatsChanged ? 1 : 0);
        return Layout.TRAMPOLINE + KernelImage.RESTORE_OFFSET;
    }

    private void fault(TaskControlBlock task, long scause, long stval) {
        Signal signal = switch ((int) scause) {
            case Scause.ILLEGAL_INSTRUCTION -> Signal.SIGILL;
            case Scause.BREAKPOINT -> Signal.SIGTRAP;
            default -> Signal.SIGSEGV;
        };
        long pc = task.trapCx().sepc();
        String hint = signal == Signal.SIGSEGV ? hint(task, pc, stval) : "";
        processes.fault(task, signal, Scause.describe(scause, stval) + hint, pc);
    }

    /** Names the two mistakes that look most like something else. */
    private static String hint(TaskControlBlock task, long pc, long address) {
        if (Layout.floor(address) == task.res().ustackBottom() - Layout.PAGE_SIZE) {
            return " (stack overflow)";
        }
        if (pc == 0 && task.trapCx().x(Reg.RA) == 0) {
            return " (the thread returned instead of calling exit)";
        }
        return "";
    }
}
