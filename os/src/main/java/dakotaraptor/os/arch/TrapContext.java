package dakotaraptor.os.arch;

import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Reg;

/**
 * A user thread's registers while it is in the kernel, and what the trampoline needs to get there. It fills the start
 * of a page of the thread's address space.
 *
 * <pre>
 * word 0..31 x0..x31   32 sstatus   33 sepc   34 kernel_satp   35 kernel_sp   36 trap_handler
 *      37..68 f0..f31  69 fcsr
 * </pre>
 */
public final class TrapContext extends TrapFrame {
    public static final int WORDS = 70;

    /** How far {@code sepc} moves when a system call begins. */
    public static final int ECALL_SIZE = 4;

    private static final int KERNEL_SATP = 34;
    private static final int KERNEL_SP = 35;
    private static final int TRAP_HANDLER = 36;
    private static final int F0 = 37;
    private static final int FCSR = 69;

    /** {@code sstatus.FS}: the floating-point unit is on, and its registers are the ones saved here. */
    private static final long FS_CLEAN = 2L << 13;

    private final long address;

    /** The context at the physical {@code address}. */
    public TrapContext(Hardware hardware, long address) {
        super(hardware);
        this.address = address;
    }

    /** Makes a zeroed context look as if the thread had trapped just before its first instruction. */
    public void appInitContext(long entry, long sp, long kernelSatp, long kernelSp) {
        init(entry, sp, FS_CLEAN | SPIE);
        setWord(KERNEL_SATP, kernelSatp);
        setKernelSp(kernelSp);
        setWord(TRAP_HANDLER, KernelImage.TRAP_HANDLER);
    }

    /** Makes this a copy of {@code parent} for a new thread, in which the call under way returns 0. */
    public void initAsChildOf(TrapContext parent, long kernelSp) {
        hardware.copy(parent.address, address, WORDS * Long.BYTES);
        setKernelSp(kernelSp);
        setX(Reg.A0, 0);
    }

    public long physicalAddress() {
        return address;
    }

    public void setKernelSp(long sp) {
        setWord(KERNEL_SP, sp);
    }

    public long f(int register) {
        return word(F0 + register);
    }

    public void setF(int register, long bits) {
        setWord(F0 + register, bits);
    }

    public long fcsr() {
        return word(FCSR);
    }

    public void setFcsr(long value) {
        setWord(FCSR, value);
    }

    @Override
    long addressOf(int word) {
        return address + (long) word * Long.BYTES;
    }
}
