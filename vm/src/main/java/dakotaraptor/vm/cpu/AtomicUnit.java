package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Alu;
import dakotaraptor.vm.isa.Op;

/**
 * Executes the A extension. With one hart, only a trap or a device can come between {@code lr} and {@code sc}: the
 * first cancels the reservation, and the second is caught by comparing the reserved value.
 */
final class AtomicUnit {
    private final Core core;
    private final Mmu mmu;
    private long reservedAddress;
    private long reservedValue;

    /** Zero when there is no reservation. */
    private int reservedSize;

    AtomicUnit(Core core, Mmu mmu) {
        this.core = core;
        this.mmu = mmu;
    }

    void cancelReservation() {
        reservedSize = 0;
    }

    /** Returns what goes to {@code rd}. */
    long execute(Step step, long address, long operand) {
        int size = step.size;
        boolean reserves = step.op == Op.LR_W || step.op == Op.LR_D;
        if ((address & (size - 1)) != 0) {
            throw core.fault.of(reserves ? Cause.LOAD_MISALIGNED : Cause.STORE_MISALIGNED, address);
        } else if (reserves) {
            reservedValue = mmu.load(address, size);
            reservedAddress = address;
            reservedSize = size;
            return Interpreter.extend(step, reservedValue);
        } else if (step.op == Op.SC_W || step.op == Op.SC_D) {
            return mmu.timeDependent(storeConditional(address, size, operand) ? 0 : 1);
        }
        long old = Interpreter.extend(step, mmu.loadForUpdate(address, size));
        mmu.store(address, size, Alu.amo(step.op, old, Interpreter.extend(step, operand)));
        return old;
    }

    private boolean storeConditional(long address, int size, long value) {
        boolean reserved = reservedSize == size && reservedAddress == address;
        cancelReservation();
        if (reserved && mmu.loadForUpdate(address, size) == reservedValue) {
            mmu.store(address, size, value);
            return true;
        }
        return false;
    }
}
