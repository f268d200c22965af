package dakotaraptor.inspect.gdb;

import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.debug.GuestThread;
import dakotaraptor.vm.debug.Registers;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import java.util.Locale;

/**
 * A task as a thread in gdb. While it has the hart, its registers are the hart's, in the kernel too. Otherwise a user
 * thread shows its trap context, which is where its program stopped, and a kernel thread its task context.
 */
final class TaskThread implements GuestThread {
    private static final int FFLAGS = Registers.CSR0 + Csr.FFLAGS;
    private static final int FRM = Registers.CSR0 + Csr.FRM;
    private static final int FCSR = Registers.CSR0 + Csr.FCSR;
    private static final long FFLAGS_MASK = 0x1f;
    private static final long FRM_MASK = 0xe0;

    private final int id;
    private final TaskControlBlock task;
    private final KernelDebuggee kernel;
    private final GuestThread hart;

    TaskThread(int id, TaskControlBlock task, KernelDebuggee kernel, GuestThread hart) {
        this.id = id;
        this.task = task;
        this.kernel = kernel;
        this.hart = hart;
    }

    @Override
    public int id() {
        return id;
    }

    @Override
    public String name() {
        return task.name();
    }

    @Override
    public String state() {
        String who = task.isKernelThread()
                ? "kernel thread"
                : "pid " + task.process().pid() + ", tid " + task.tid();
        Blocker blocker = task.blocker();
        return who + ", " + task.status().name().toLowerCase(Locale.ROOT)
                + (blocker == null ? "" : ": waits for " + blocker.describe());
    }

    @Override
    public long register(int number) {
        if (kernel.isOnHart(task) || task.hasExited()) {
            return hart.register(number);
        }
        return task.isKernelThread() ? switchedOut(number) : trapped(task.trapCx(), number);
    }

    @Override
    public boolean setRegister(int number, long value) {
        if (register(number) == value) {
            return true;
        }
        boolean hasContext = !task.isKernelThread() && !task.hasExited();
        if (!kernel.isOnHart(task)) {
            return hasContext && save(task.trapCx(), number, value);
        }
        if (hasContext && number >= Registers.F0 && number < Registers.CSR0) {
            save(task.trapCx(), number, value); // The trampoline saves them only when the program has changed them.
        }
        return hart.setRegister(number, value);
    }

    /** What the hart sees, if the task has it; then its process's memory; then the kernel's. */
    @Override
    public long translate(long address) {
        long physical = kernel.isOnHart(task) ? hart.translate(address) : -1;
        if (physical < 0 && !task.isKernelThread() && !task.hasExited()) {
            physical = KernelDebuggee.translate(task.process().memorySet(), address);
        }
        return physical < 0 ? kernel.translate(address) : physical;
    }

    @Override
    public int untouchedByte(long address) {
        if (task.isKernelThread() || task.hasExited()) {
            return -1;
        }
        byte[] one = new byte[1];
        try {
            task.process().memorySet().observed().read(address, one, 0, 1);
            return Byte.toUnsignedInt(one[0]);
        } catch (Failure unmapped) {
            return -1;
        }
    }

    @Override
    public void touch(long address) {
        if (!task.isKernelThread() && !task.hasExited()) {
            try {
                task.process().memorySet().lazyAreas().touch(address, PageTableEntry.R);
            } catch (Failure noFrame) {
                // The address stays without one, so the write is refused.
            }
        }
    }

    private long trapped(TrapContext context, int number) {
        if (number < Registers.PC) {
            return context.x(number);
        } else if (number >= Registers.F0 && number < Registers.CSR0) {
            return context.f(number - Registers.F0);
        }
        return switch (number) {
            case Registers.PC -> context.sepc();
            case FFLAGS -> context.fcsr() & FFLAGS_MASK;
            case FRM -> (context.fcsr() & FRM_MASK) >> Long.numberOfTrailingZeros(FRM_MASK);
            case FCSR -> context.fcsr();
            case Registers.PRIVILEGE -> 0;
            default -> hart.register(number);
        };
    }

    private static boolean save(TrapContext context, int number, long value) {
        if (number < Registers.PC) {
            context.setX(number, value);
        } else if (number == Registers.PC) {
            context.setSepc(value);
        } else if (number < Registers.CSR0) {
            context.setF(number - Registers.F0, value);
        } else if (number == FCSR) {
            context.setFcsr(value & (FRM_MASK | FFLAGS_MASK));
        } else {
            return false;
        }
        return true;
    }

    /** It will go on by returning from {@code __switch}, which keeps only {@code ra, sp, s0..s11}. */
    private long switchedOut(int number) {
        if (number > Registers.PC) {
            return hart.register(number);
        } else if (number == Registers.PC || number == Reg.RA) {
            return saved(0);
        } else if (number == Reg.SP) {
            return saved(1);
        } else if (number == Reg.S0 || number == Reg.S1) {
            return saved(2 + number - Reg.S0);
        }
        return number >= Reg.S2 && number <= Reg.S11 ? saved(4 + number - Reg.S2) : 0;
    }

    private long saved(int word) {
        return kernel.loadWord(task.taskCx().address() + (long) word * Long.BYTES);
    }
}
