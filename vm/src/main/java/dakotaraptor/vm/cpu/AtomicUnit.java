package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Alu;
import dakotaraptor.vm.isa.Op;

/**
 * Executes the A extension. A trap between {@code lr} and {@code sc} cancels the reservation, and so does a store by
 * another of the {@link Harts}. A device's write is caught by comparing the reserved value.
 */
final class AtomicUnit {
    Reservation reservation = new Reservation();

    private final Core core;
    private final Mmu mmu;

    AtomicUnit(Core core, Mmu mmu) {
        this.core = core;
        this.mmu = mmu;
    }

    void cancelReservation() {
        reservation.cancel();
    }

    /** Returns what goes to {@code rd}. */
    long execute(Step step, long address, long operand) {
        int size = step.size;
        boolean reserves = step.op == Op.LR_W || step.op == Op.LR_D;
        if ((address & (size - 1)) != 0) {
            throw core.fault.of(reserves ? Cause.LOAD_MISALIGNED : Cause.STORE_MISALIGNED, address);
        } else if (reserves) {
            reservation.value = mmu.load(address, size);
            reservation.address = address;
            reservation.size = size;
            return step.extend(reservation.value);
        } else if (step.op == Op.SC_W || step.op == Op.SC_D) {
            return mmu.timeDependent(storeConditional(address, size, operand) ? 0 : 1);
        }
        long old = step.extend(mmu.loadForUpdate(address, size));
        mmu.store(address, size, Alu.amo(step.op, old, step.extend(operand)));
        return old;
    }

    private boolean storeConditional(long address, int size, long value) {
        boolean reserved = reservation.size == size && reservation.address == address;
        cancelReservation();
        if (reserved && mmu.loadForUpdate(address, size) == reservation.value) {
            mmu.store(address, size, value);
            return true;
        }
        mmu.checkStore(address, size); // Even one that fails needs the permission.
        return false;
    }
}
