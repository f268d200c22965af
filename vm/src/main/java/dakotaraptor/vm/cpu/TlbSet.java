package dakotaraptor.vm.cpu;

import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Tlb} for each address space and each view of it: user, supervisor, and supervisor with {@code SUM}. A trap
 * or a write to {@code satp} therefore only picks another table and flushes nothing.
 *
 * <p>ASIDs that are equal modulo {@link #SPACES} share tables. A table that is picked under another {@code satp} than
 * it was filled under starts empty, which also serves kernels that use no ASIDs.
 */
final class TlbSet {
    private static final int SPACES = 512;
    private static final int USER_VIEW = 0;
    private static final int SUPERVISOR_VIEW = 1;
    private static final int SUM_VIEW = 2;
    private static final int VIEWS = 3;

    /** How many entries all tables together may grow by, at 37 bytes each. */
    private static final int GROWTH_BUDGET = 1 << 19;

    /** A table that has sat out this many flushes of single pages is emptied, since filling it again costs less. */
    private static final int MAX_IDLE_FLUSHES = 256;

    /** The tables of one hart. Stamps and epochs are common to all harts, since the code that they speak of is. */
    static final class Tables {
        private final @Nullable Tlb[] bySlot = new Tlb[SPACES * VIEWS];

        /** The tables filled since the last complete flush. */
        private final List<Tlb> filled = new ArrayList<>();

        // Without paging there are still two views, since PMP treats machine mode apart.
        private final Tlb machine = new Tlb();
        private final Tlb bare = new Tlb();

        private int grown;
    }

    private final Core core;
    private final Ram ram;
    private Tables own = new Tables();
    private Tlb fetch = own.machine;
    private Tlb data = own.machine;

    /** Counts the frames that have become code. A table catches up with it when it is picked. */
    private long codeEpoch;

    /** The latest {@link Tlb#stamp}, and the latest that no longer holds. */
    private long lastStamp;

    private long staleStamp;

    TlbSet(Core core, Ram ram) {
        this.core = core;
        this.ram = ram;
    }

    /** Picks the tables for the hart's present state. Call it after a change of privilege, satp, SUM, MPRV or MPP. */
    void select() {
        Privilege dataPrivilege = core.csrs.dataPrivilege();
        fetch = pick(core.privilege);
        data = dataPrivilege == core.privilege ? fetch : pick(dataPrivilege);
        core.jumps.tlb = fetch.words;
        core.jumps.stamp = fetch.stamp;
        core.dataTlb = data.words;
    }

    /** Changes to another hart's tables. */
    void use(Tables tables) {
        own = tables;
        select();
    }

    /** Records a translation in the table in use for accesses of the kind {@code wanted}. */
    void put(Permission wanted, long address, long offsetInRam, int permissions, long pageSize) {
        if ((wanted == Permission.EXECUTE ? fetch : data).isCrowded()) {
            grow(wanted == Permission.EXECUTE ? fetch : data);
        }
        Tlb table = wanted == Permission.EXECUTE ? fetch : data;
        table.put(address, offsetInRam, permissions, pageSize);
        if (!table.listed && table != own.machine && table != own.bare) {
            table.listed = true;
            own.filled.add(table);
        }
        renewStamp();
    }

    /** A frame has become code, or guarded, so no table may let a store reach it unseen. */
    void protectCode() {
        codeEpoch++;
        restamp();
    }

    /** What code a frame holds has changed, under any number of addresses. */
    void restamp() {
        staleStamp = lastStamp;
        select();
    }

    void flush() {
        for (int i = 0; i < own.filled.size(); i++) {
            own.filled.get(i).flush();
            own.filled.get(i).listed = false;
        }
        own.filled.clear();
        flushed();
    }

    void flushAddress(long address) {
        for (int i = own.filled.size() - 1; i >= 0; i--) {
            Tlb table = own.filled.get(i);
            if (table == fetch || table == data || ++table.idleFlushes < MAX_IDLE_FLUSHES) {
                table.flush(address);
            } else {
                table.flush();
                table.listed = false;
                own.filled.remove(i);
            }
        }
        flushed();
    }

    void flushSpace(int asid) {
        for (int view = 0; view < VIEWS; view++) {
            Tlb table = own.bySlot[slot(asid, view)];
            if (table != null && Sv39.asid(table.satp) == asid) {
                table.flush();
            }
        }
        flushed();
    }

    void flush(long address, int asid) {
        for (int view = 0; view < VIEWS; view++) {
            Tlb table = own.bySlot[slot(asid, view)];
            if (table != null && Sv39.asid(table.satp) == asid) {
                table.flush(address);
            }
        }
        flushed();
    }

    /** Also forgets what physical memory protection allowed. */
    void flushPhysical() {
        own.machine.flush();
        own.bare.flush();
        flush();
    }

    private Tlb pick(Privilege privilege) {
        long satp = core.csrs.satp;
        Tlb table;
        if (privilege == Privilege.MACHINE) {
            table = own.machine;
        } else if (!Sv39.isOn(satp)) {
            table = own.bare;
        } else {
            int supervisorView = (core.csrs.status & Status.SUM) == 0 ? SUPERVISOR_VIEW : SUM_VIEW;
            int slot = slot(Sv39.asid(satp), privilege == Privilege.USER ? USER_VIEW : supervisorView);
            table = own.bySlot[slot];
            if (table == null || table.satp != satp) {
                table = reassign(slot, satp);
            }
        }
        table.idleFlushes = 0;
        if (table.stamp <= staleStamp) {
            catchUp(table);
        }
        return table;
    }

    private void catchUp(Tlb table) {
        table.stamp = ++lastStamp;
        if (table.codeEpoch != codeEpoch) {
            table.codeEpoch = codeEpoch;
            table.protectCode(ram);
        }
    }

    private void flushed() {
        renewStamp();
        core.endSlice();
    }

    private void renewStamp() {
        if (fetch.stamp == 0) {
            catchUp(fetch);
            core.jumps.stamp = fetch.stamp;
        }
    }

    private Tlb reassign(int slot, long satp) {
        Tlb table = own.bySlot[slot];
        if (table == null) {
            table = new Tlb();
            own.bySlot[slot] = table;
        }
        table.flush();
        table.satp = satp;
        return table;
    }

    private void grow(Tlb table) {
        own.grown -= table.capacity();
        table.grow();
        own.grown += table.capacity();
        if (own.grown > GROWTH_BUDGET) {
            Arrays.fill(own.bySlot, null);
            own.filled.clear();
            own.grown = 0;
        }
        select();
    }

    private static int slot(int asid, int view) {
        return (asid & (SPACES - 1)) * VIEWS + view;
    }
}
