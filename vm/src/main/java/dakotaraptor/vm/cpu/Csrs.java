package dakotaraptor.vm.cpu;

import dakotaraptor.vm.fpu.Rounding;
import dakotaraptor.vm.isa.Csr;

/**
 * The control and status registers. A write keeps only what is legal, and has all its side effects at once; whether
 * the running code may make it is a separate question, {@link #isAccessible}.
 *
 * <p>The performance counters, the debug triggers and the machine's IDs exist, read as zero and ignore writes.
 */
final class Csrs {
    /** RV64 with the letters A, C, D, F, I, M, S and U. */
    private static final long MISA = 0x8000_0000_0014_112dL;

    private static final long DELEGABLE_EXCEPTIONS = 0xb3ff;
    private static final long SOFTWARE = 1L << Cause.SUPERVISOR_SOFTWARE;
    private static final long TIMER = 1L << Cause.SUPERVISOR_TIMER;
    private static final long SUPERVISOR_INTERRUPTS = SOFTWARE | TIMER | 1L << Cause.SUPERVISOR_EXTERNAL;
    private static final long ALL_INTERRUPTS = SUPERVISOR_INTERRUPTS | SUPERVISOR_INTERRUPTS << 2;
    private static final long ENVCFG_FIOM = 1;
    private static final long ENVCFG_STCE = 1L << 63;
    private static final long INHIBIT_CYCLE = 1;
    private static final long INHIBIT_INSTRET = 4;
    private static final long COUNTERS = 0xffff_ffffL;
    private static final long NO_TRIGGER = 1;
    private static final long RESERVED_MPP = 2L << Status.MPP_SHIFT;
    private static final int FRM_SHIFT = 5;
    private static final int FRM_MASK = 7;
    private static final int PMP_END = Csr.PMPADDR0 + 64;

    /** The registers of which machine and supervisor mode each have a set. */
    static final class TrapRegisters {
        long vector;
        long scratch;
        long epc;
        long cause;
        long value;

        void copyFrom(TrapRegisters other) {
            vector = other.vector;
            scratch = other.scratch;
            epc = other.epc;
            cause = other.cause;
            value = other.value;
        }
    }

    final TrapRegisters machine = new TrapRegisters();
    final TrapRegisters supervisor = new TrapRegisters();
    final Counter instret = new Counter();
    final Counter cycle = new Counter();

    /** The writable fields of {@code mstatus}. */
    long status;

    long satp;
    long medeleg;
    long mideleg;
    long mie;
    int frm;

    /** {@code mip} is the OR of what software wrote and what devices drive. */
    long mipWritten;

    long mipLines;

    int hartId;
    Pmp pmp;

    private final Core core;
    private long mcounteren;
    private long scounteren;
    private long mcountinhibit;
    private long menvcfg;
    private long senvcfg;
    private long stimecmp = -1;

    Csrs(Core core, Pmp pmp) {
        this.core = core;
        this.pmp = pmp;
    }

    /** Takes on every register of another hart, with no side effect. */
    void copyFrom(Csrs other) {
        machine.copyFrom(other.machine);
        supervisor.copyFrom(other.supervisor);
        instret.copyFrom(other.instret);
        cycle.copyFrom(other.cycle);
        status = other.status;
        satp = other.satp;
        medeleg = other.medeleg;
        mideleg = other.mideleg;
        mie = other.mie;
        frm = other.frm;
        mipWritten = other.mipWritten;
        mipLines = other.mipLines;
        hartId = other.hartId;
        pmp = other.pmp;
        mcounteren = other.mcounteren;
        scounteren = other.scounteren;
        mcountinhibit = other.mcountinhibit;
        menvcfg = other.menvcfg;
        senvcfg = other.senvcfg;
        stimecmp = other.stimecmp;
    }

    static boolean exists(int number) {
        boolean oddPmpConfig = number >= Csr.PMPCFG0 && number < Csr.PMPADDR0 && number % 2 == 1;
        return !oddPmpConfig && Csr.name(number) != null;
    }

    /** Whether the running code may use a CSR that exists. */
    boolean isAccessible(int number) {
        Privilege privilege = core.privilege;
        if (number <= Csr.FCSR) {
            return (status & Status.FS) != 0;
        } else if (privilege == Privilege.MACHINE) {
            return true;
        } else if (privilege.level() < (number >> 8 & 3)) {
            return false;
        } else if (number >= Csr.CYCLE) {
            return isCounterEnabled(number);
        }
        return switch (number) {
            case Csr.SATP -> (status & Status.TVM) == 0;
            case Csr.STIMECMP -> hasTimer() && isCounterEnabled(Csr.TIME);
            default -> true;
        };
    }

    long read(int number) {
        return switch (number) {
            case Csr.SSTATUS -> summarised(status & Status.SUPERVISOR_WRITABLE);
            case Csr.SSCRATCH -> supervisor.scratch;
            case Csr.SEPC -> supervisor.epc;
            case Csr.SCAUSE -> supervisor.cause;
            case Csr.STVAL -> supervisor.value;
            case Csr.STVEC -> supervisor.vector;
            case Csr.SATP -> satp;
            default -> readRare(number);
        };
    }

    /** The registers that no system call touches are kept apart, so that the JVM can inline the others. */
    private long readRare(int number) {
        return switch (number) {
            case Csr.FFLAGS -> core.floatFlags.get();
            case Csr.FRM -> frm;
            case Csr.FCSR -> frm << FRM_SHIFT | core.floatFlags.get();
            case Csr.SIE -> mie & mideleg;
            case Csr.SIP -> mip() & mideleg;
            case Csr.SCOUNTEREN -> scounteren;
            case Csr.SENVCFG -> senvcfg;
            case Csr.STIMECMP -> stimecmp;
            case Csr.MSTATUS -> summarised(status) | Status.SXL_64;
            case Csr.MISA -> MISA;
            case Csr.MEDELEG -> medeleg;
            case Csr.MIDELEG -> mideleg;
            case Csr.MIE -> mie;
            case Csr.MIP -> mip();
            case Csr.MTVEC -> machine.vector;
            case Csr.MSCRATCH -> machine.scratch;
            case Csr.MEPC -> machine.epc;
            case Csr.MCAUSE -> machine.cause;
            case Csr.MTVAL -> machine.value;
            case Csr.MCOUNTEREN -> mcounteren;
            case Csr.MCOUNTINHIBIT -> mcountinhibit;
            case Csr.MENVCFG -> menvcfg;
            case Csr.MCYCLE, Csr.CYCLE -> core.mmu.timeDependent(cycle.get(core.executed()));
            case Csr.MINSTRET, Csr.INSTRET -> core.mmu.timeDependent(instret.get(core.executed()));
            case Csr.TIME -> core.mmu.timeDependent(core.platform.time());
            case Csr.MHARTID -> hartId;
            case Csr.TINFO -> NO_TRIGGER;
            default -> readPmp(number);
        };
    }

    void write(int number, long value) {
        switch (number) {
            case Csr.SSTATUS -> writeStatus(merge(status, value, Status.SUPERVISOR_WRITABLE));
            case Csr.SSCRATCH -> supervisor.scratch = value;
            case Csr.SEPC -> supervisor.epc = value & ~1;
            case Csr.STVEC -> supervisor.vector = legalVector(supervisor.vector, value);
            case Csr.SATP -> writeSatp(value);
            default -> writeRare(number, value);
        }
    }

    private void writeRare(int number, long value) {
        switch (number) {
            case Csr.FFLAGS -> writeFloatControl(frm, value);
            case Csr.FRM -> writeFloatControl(value, core.floatFlags.get());
            case Csr.FCSR -> writeFloatControl(value >> FRM_SHIFT, value);
            case Csr.SIE -> mie = merge(mie, value, mideleg);
            case Csr.SIP -> mipWritten = merge(mipWritten, value, mideleg & SOFTWARE);
            case Csr.SCAUSE -> supervisor.cause = value;
            case Csr.STVAL -> supervisor.value = value;
            case Csr.SCOUNTEREN -> scounteren = value & COUNTERS;
            case Csr.SENVCFG -> senvcfg = value & ENVCFG_FIOM;
            case Csr.STIMECMP -> writeTimer(menvcfg, value);
            case Csr.MSTATUS -> {
                long kept = (value & Status.MPP) == RESERVED_MPP ? Status.MPP : 0;
                writeStatus(merge(status, value, Status.MACHINE_WRITABLE & ~kept));
            }
            case Csr.MEDELEG -> medeleg = value & DELEGABLE_EXCEPTIONS;
            case Csr.MIDELEG -> mideleg = value & SUPERVISOR_INTERRUPTS;
            case Csr.MIE -> mie = value & ALL_INTERRUPTS;
            case Csr.MIP -> mipWritten = merge(mipWritten, value, SUPERVISOR_INTERRUPTS & ~(hasTimer() ? TIMER : 0));
            case Csr.MTVEC -> machine.vector = legalVector(machine.vector, value);
            case Csr.MSCRATCH -> machine.scratch = value;
            case Csr.MEPC -> machine.epc = value & ~1;
            case Csr.MCAUSE -> machine.cause = value;
            case Csr.MTVAL -> machine.value = value;
            case Csr.MCOUNTEREN -> mcounteren = value & COUNTERS;
            case Csr.MCOUNTINHIBIT -> {
                mcountinhibit = value & (INHIBIT_CYCLE | INHIBIT_INSTRET);
                cycle.inhibit(core.executed(), (value & INHIBIT_CYCLE) != 0);
                instret.inhibit(core.executed(), (value & INHIBIT_INSTRET) != 0);
            }
            case Csr.MENVCFG -> writeTimer(value & (ENVCFG_FIOM | ENVCFG_STCE), stimecmp);
            case Csr.MCYCLE -> cycle.set(core.executed(), value);
            case Csr.MINSTRET -> instret.set(core.executed(), value);
            default -> writePmp(number, value);
        }
        noticeInterrupts();
    }

    /** The interrupts that are pending and individually enabled. */
    long pendingInterrupts() {
        return mip() & mie;
    }

    void setLine(int cause, boolean level) {
        mipLines = level ? mipLines | 1L << cause : mipLines & ~(1L << cause);
    }

    /** Has the run loop look for an interrupt before the next instruction, if there could be one. */
    void noticeInterrupts() {
        if (pendingInterrupts() != 0) {
            core.endSlice();
        }
    }

    /** The privilege of loads and stores, which {@code MPRV} can set apart from that of fetches. */
    Privilege dataPrivilege() {
        boolean borrowed = (status & Status.MPRV) != 0 && core.privilege == Privilege.MACHINE;
        return borrowed ? Privilege.of((status & Status.MPP) >> Status.MPP_SHIFT) : core.privilege;
    }

    /** Records that the floating-point state has changed, unless the unit is off. */
    void markFloatDirty() {
        if ((status & Status.FS) != 0) {
            status |= Status.FS;
        }
        updateFloatReady();
    }

    /** When {@code stimecmp} raises its interrupt, or the greatest unsigned time if Sstc is off. */
    long timerDeadline() {
        return hasTimer() ? stimecmp : -1;
    }

    /** Compares {@code stimecmp} with the time. */
    void pollTimer() {
        if (hasTimer()) {
            boolean due = Long.compareUnsigned(core.platform.time(), stimecmp) >= 0;
            mipWritten = merge(mipWritten, due ? TIMER : 0, TIMER);
        }
    }

    private long mip() {
        return mipWritten | mipLines;
    }

    private boolean hasTimer() {
        return (menvcfg & ENVCFG_STCE) != 0;
    }

    private boolean isCounterEnabled(int number) {
        long enabled = core.privilege == Privilege.USER ? mcounteren & scounteren : mcounteren;
        return (enabled >> (number - Csr.CYCLE) & 1) != 0;
    }

    private void writeStatus(long value) {
        long changed = status ^ value;
        status = value;
        if ((changed & Status.MXR) != 0) {
            core.tlbs.flush();
        }
        if ((changed & (Status.SUM | Status.MPRV | Status.MPP)) != 0) {
            core.tlbs.select();
        }
        updateFloatReady();
        noticeInterrupts();
    }

    private void writeSatp(long value) {
        if (Sv39.isSupported(value)) {
            satp = value;
            core.tlbs.select();
            core.endSlice();
        }
    }

    private void writeFloatControl(long rounding, long flags) {
        frm = (int) rounding & FRM_MASK;
        core.floatFlags.set((int) flags);
        markFloatDirty();
    }

    void updateFloatReady() {
        core.floatReady = (status & Status.FS) == Status.FS && frm == Rounding.NEAREST_EVEN;
    }

    /** The board must hear of a new deadline, so the run ends. */
    private void writeTimer(long environment, long deadline) {
        menvcfg = environment;
        stimecmp = deadline;
        pollTimer();
        core.endRun();
    }

    private long readPmp(int number) {
        if (number < Csr.PMPCFG0 || number >= PMP_END) {
            return 0;
        }
        return number < Csr.PMPADDR0 ? pmp.config(number - Csr.PMPCFG0) : pmp.address(number - Csr.PMPADDR0);
    }

    private void writePmp(int number, long value) {
        if (number < Csr.PMPCFG0 || number >= PMP_END) {
            return;
        } else if (number < Csr.PMPADDR0) {
            pmp.setConfig(number - Csr.PMPCFG0, value);
        } else {
            pmp.setAddress(number - Csr.PMPADDR0, value);
        }
        core.tlbs.flushPhysical();
    }

    private static long summarised(long fields) {
        return fields | Status.UXL_64 | ((fields & Status.FS) == Status.FS ? Status.SD : 0);
    }

    /** Only the direct and vectored modes exist. */
    private static long legalVector(long old, long value) {
        return (value & 2) == 0 ? value : old;
    }

    private static long merge(long old, long value, long mask) {
        return (old & ~mask) | (value & mask);
    }
}
