package dakotaraptor.os.arch;

import dakotaraptor.vm.board.Hardware;
import java.util.function.LongUnaryOperator;

/**
 * What {@code __switch} keeps of a flow that is not running: the words {@code ra}, {@code sp} and {@code s0..s11}. They
 * lie on that flow's kernel stack, just under its {@code sp}.
 *
 * @param address where they are in the kernel's address space
 */
public record TaskContext(long address) {
    public static final int SIZE = 14 * Long.BYTES;

    /** The place for the context of a flow whose stack pointer is {@code sp}. */
    public static TaskContext under(long sp) {
        return new TaskContext(sp - SIZE);
    }

    /** Builds, on a zeroed stack, the context of a flow that has never run: switching to it "returns" to {@code ra}. */
    public static TaskContext push(Hardware hardware, LongUnaryOperator toPhysical, long ra, long sp) {
        TaskContext context = under(sp);
        hardware.storeWord(toPhysical.applyAsLong(context.address), ra);
        hardware.storeWord(toPhysical.applyAsLong(context.address + Long.BYTES), sp);
        return context;
    }
}
