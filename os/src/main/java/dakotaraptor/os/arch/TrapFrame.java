package dakotaraptor.os.arch;

import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Reg;
import java.util.Locale;
import java.util.function.IntToLongFunction;
import java.util.function.LongUnaryOperator;

/**
 * The registers of interrupted code, in guest memory: {@code x0..x31}, {@code sstatus} and {@code sepc}. A trap in the
 * kernel pushes one on the current stack, and a {@link TrapContext} begins with one. This object only points at it.
 */
public abstract sealed class TrapFrame permits TrapContext, TrapFrame.OnStack {
    public static final int SIZE = 34 * Long.BYTES;

    /** {@code sstatus.SPIE}: interrupts are on after {@code sret}. */
    static final long SPIE = 1L << 5;

    /** {@code sstatus.SPP}: {@code sret} stays in supervisor mode. */
    private static final long SPP = 1L << 8;

    private static final int SSTATUS = 32;
    private static final int SEPC = 33;

    final Hardware hardware;

    TrapFrame(Hardware hardware) {
        this.hardware = hardware;
    }

    /** The frame at the virtual {@code address} of a kernel stack, whose pages need not be physically adjacent. */
    public static TrapFrame onStack(Hardware hardware, LongUnaryOperator toPhysical, long address) {
        return new OnStack(hardware, toPhysical, address);
    }

    /** The physical address of a word. */
    abstract long addressOf(int word);

    final long word(int word) {
        return hardware.loadWord(addressOf(word));
    }

    final void setWord(int word, long value) {
        hardware.storeWord(addressOf(word), value);
    }

    public final long x(int register) {
        return register == Reg.ZERO ? 0 : word(register);
    }

    public final void setX(int register, long value) {
        setWord(register, value);
    }

    public final long sstatus() {
        return word(SSTATUS);
    }

    public final long sepc() {
        return word(SEPC);
    }

    public final void setSepc(long pc) {
        setWord(SEPC, pc);
    }

    /** Makes a zeroed frame look as if a kernel thread had been interrupted just before its first instruction. */
    public final void initKernelThread(long entry, long arg, long sp) {
        init(entry, sp, SPP | SPIE);
        setX(Reg.A0, arg);
        setX(Reg.RA, KernelImage.KERNEL_THREAD_EXIT);
    }

    final void init(long entry, long sp, long sstatus) {
        setX(Reg.SP, sp);
        setWord(SSTATUS, sstatus);
        setSepc(entry);
    }

    @Override
    public final String toString() {
        return table(this::x) + String.format(Locale.ROOT, "sepc %016x  sstatus %016x\n", sepc(), sstatus());
    }

    /** The integer registers by name, in lines that fit a terminal. */
    public static String table(IntToLongFunction registers) {
        StringBuilder text = new StringBuilder();
        for (int register = Reg.RA; register < SSTATUS; register++) {
            text.append(String.format(Locale.ROOT, "%4s %016x", Reg.name(register), registers.applyAsLong(register)));
            text.append(register % 3 == 0 || register == SSTATUS - 1 ? "\n" : "  ");
        }
        return text.toString();
    }

    static final class OnStack extends TrapFrame {
        private final LongUnaryOperator toPhysical;
        private final long address;

        private OnStack(Hardware hardware, LongUnaryOperator toPhysical, long address) {
            super(hardware);
            this.toPhysical = toPhysical;
            this.address = address;
        }

        @Override
        long addressOf(int word) {
            return toPhysical.applyAsLong(address + (long) word * Long.BYTES);
        }
    }
}
