package dakotaraptor.os.trap;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.arch.TrapFrame;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.mm.Memory;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.KernelThreads;
import dakotaraptor.os.task.Processor;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Reg;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;

/**
 * Traps taken in supervisor mode, by a kernel thread or the idle flow. {@code __kernel_trap} has pushed a
 * {@link TrapFrame} and calls the handler with its address; the handler returns the frame to restore, or switches
 * away and leaves the frame on its stack for later.
 */
public final class KernelTrapHandler {
    private final Hardware hardware;
    private final Memory memory;
    private final Processor processor;
    private final KernelThreads kernelThreads;
    private final Interrupts interrupts;
    private final Console console;
    private final KernelEvents events;
    private final LongLongHashMap delegates = new LongLongHashMap();

    public KernelTrapHandler(
            Memory memory,
            Processor processor,
            KernelThreads kernelThreads,
            Interrupts interrupts,
            Console console,
            KernelEvents events) {
        this.hardware = memory.hardware();
        this.memory = memory;
        this.processor = processor;
        this.kernelThreads = kernelThreads;
        this.interrupts = interrupts;
        this.console = console;
        this.events = events;
    }

    /**
     * Has an exception handled by the RISC-V function {@code entry}, which takes the frame and returns the one to
     * restore. It runs on the trapped stack with interrupts off, and may itself trap.
     */
    public void delegate(int exception, long entry) {
        delegates.put(exception, entry);
    }

    /** The {@code kernel_trap_handler} gate. */
    public long handle() {
        TaskControlBlock task = processor.current();
        long scause = hardware.csr(Csr.SCAUSE);
        long stval = hardware.csr(Csr.STVAL);
        events.trapped(task, scause, stval);
        if (Scause.isInterrupt(scause)) {
            interrupts.handle(scause);
            if (task != null && task.needResched()) {
                return processor.suspendCurrentAndRunNext(KernelImage.TRAPRET);
            }
        } else if (delegates.containsKey(scause)) {
            return delegates.get(scause);
        } else if (scause == Scause.BREAKPOINT) {
            breakpoint(kernelThreads.frameAt(hardware.register(Reg.A0)));
        } else if (task != null && task.kstack().isInGuardPage(stval)) {
            return stackOverflow();
        } else {
            throw new IllegalStateException(Scause.describe(scause, stval) + " in the kernel");
        }
        // a0 still holds the frame that came in.
        return hardware.register(Reg.RA);
    }

    /** The {@code stack_overflow} gate: the stack has no room for a frame. The thread ends, and the rest go on. */
    public long stackOverflow() {
        TaskControlBlock task = processor.currentTask();
        String pc = Long.toHexString(hardware.csr(Csr.SEPC));
        console.println("[kernel] Stack overflow in " + task + " at pc 0x" + pc);
        // __switch saves a context under sp, and nothing on this stack is needed any more.
        hardware.setRegister(Reg.SP, task.kstack().top());
        return kernelThreads.exitCurrentAndRunNext(Signal.SIGSEGV.exitCode());
    }

    private void breakpoint(TrapFrame frame) {
        long pc = frame.sepc();
        console.println("Breakpoint at 0x" + Long.toHexString(pc));
        int firstHalf = (int) hardware.load(memory.kernelSpace().translate(pc), 2);
        frame.setSepc(pc + Decoder.length(firstHalf));
    }
}
