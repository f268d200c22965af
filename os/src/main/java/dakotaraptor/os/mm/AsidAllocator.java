package dakotaraptor.os.mm;

import dakotaraptor.os.base.SlotTable;
import dakotaraptor.vm.board.Hardware;
import org.eclipse.collections.impl.stack.mutable.primitive.IntArrayStack;

/**
 * Lends address-space identifiers, which tag the TLB's entries so that a switch of spaces flushes nothing.
 *
 * <p>The kernel's space keeps ASID 0. A user space borrows one when it is about to run, and when none is free it takes
 * another space's, which then borrows again in its turn. An ASID is flushed whenever it leaves a space, so a free one
 * has no entries in the TLB.
 */
public final class AsidAllocator {
    static final int KERNEL = 0;
    static final int NONE = -1;

    private final Hardware hardware;
    private final int forUsers;
    private final SlotTable<MemorySet> holders = new SlotTable<>("ASID");
    private final IntArrayStack free = new IntArrayStack();
    private int issued;
    private int lastVictim;

    AsidAllocator(Hardware hardware, int count) {
        if (count < 2) {
            throw new IllegalArgumentException("the kernel needs one ASID for itself and one for programs");
        }
        this.hardware = hardware;
        this.forUsers = count - 1;
    }

    int lendTo(MemorySet space) {
        if (used() == forUsers) {
            lastVictim = lastVictim % forUsers + 1;
            takeBack(lastVictim);
        }
        int asid = free.isEmpty() ? ++issued : free.pop();
        holders.put(asid, space);
        return asid;
    }

    void takeBack(int asid) {
        MemorySet holder = holders.find(asid);
        if (holder == null) {
            throw new IllegalStateException("ASID " + asid + " is not lent");
        }
        holder.forgetAsid();
        holders.remove(asid);
        hardware.flushTlb(asid);
        free.push(asid);
    }

    public int used() {
        return issued - free.size();
    }
}
