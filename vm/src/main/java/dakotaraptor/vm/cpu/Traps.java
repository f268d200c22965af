package dakotaraptor.vm.cpu;

import org.jspecify.annotations.Nullable;

/** Entering a trap handler and returning from one. Each method returns the pc at which the hart goes on. */
final class Traps {
    private static final int[] BY_PRIORITY = {
        Cause.MACHINE_EXTERNAL,
        Cause.MACHINE_SOFTWARE,
        Cause.MACHINE_TIMER,
        Cause.SUPERVISOR_EXTERNAL,
        Cause.SUPERVISOR_SOFTWARE,
        Cause.SUPERVISOR_TIMER
    };

    /** Notices a hart that faults for ever at the start of its own handler. */
    static final class Watch {
        // A hart is stuck once it has faulted this often in a row, this near the start of the handler for that fault.
        private static final int STUCK_FAULTS = 1000;
        private static final int HANDLER_START_BYTES = 512;

        @Nullable
        Stuck stuck;

        // The exception being handled, leaving out faults at the start of its handler.
        private boolean handling;
        private long firstCause;
        private long firstPc;
        private long firstValue;
        private int faultsAtVector;

        /** Notes a trap, and returns whether the hart is now stuck. A handler need not return from an interrupt. */
        boolean entered(Csrs.TrapRegisters trap, boolean fromSameMode) {
            long intoHandler = trap.epc - (trap.vector & ~3);
            boolean asked = trap.cause >= Cause.USER_CALL && trap.cause <= Cause.MACHINE_CALL && intoHandler != 0;
            boolean atVector = fromSameMode && intoHandler >= 0 && intoHandler < HANDLER_START_BYTES;
            if (!atVector || !handling || asked || trap.cause < 0) {
                handling = trap.cause >= 0;
                firstCause = trap.cause;
                firstPc = trap.epc;
                firstValue = trap.value;
                faultsAtVector = 0;
            } else if (++faultsAtVector >= STUCK_FAULTS) {
                stuck = new Stuck(firstCause, firstPc, firstValue);
                faultsAtVector = 0;
                return true;
            }
            return false;
        }
    }

    Watch watch = new Watch();

    private final Core core;
    private final Csrs csrs;

    Traps(Core core, Csrs csrs) {
        this.core = core;
        this.csrs = csrs;
    }

    /** The instruction at {@code pc} raises an exception, and so does not retire. */
    long raise(int cause, long value, long pc) {
        csrs.instret.skip();
        boolean delegated = core.privilege != Privilege.MACHINE && (csrs.medeleg >> cause & 1) != 0;
        return enter(delegated ? Privilege.SUPERVISOR : Privilege.MACHINE, cause, value, pc);
    }

    /** Takes the most urgent interrupt that the present mode allows, if there is one. */
    long interrupt(long pc) {
        long pending = csrs.pendingInterrupts();
        Privilege target = Privilege.MACHINE;
        long allowed = isEnabled(target, Status.MIE) ? pending & ~csrs.mideleg : 0;
        if (allowed == 0) {
            target = Privilege.SUPERVISOR;
            allowed = isEnabled(target, Status.SIE) ? pending & csrs.mideleg : 0;
        }
        for (int number : BY_PRIORITY) {
            if ((allowed >> number & 1) != 0) {
                return enter(target, Cause.INTERRUPT | number, 0, pc);
            }
        }
        return pc;
    }

    long returnFromSupervisor() {
        long status = csrs.status;
        long enable = (status & Status.SPIE) != 0 ? Status.SIE : 0;
        csrs.status = (status & ~(Status.SIE | Status.SPP | Status.MPRV)) | enable | Status.SPIE;
        return leave((status & Status.SPP) != 0 ? Privilege.SUPERVISOR : Privilege.USER, csrs.supervisor.epc);
    }

    long returnFromMachine() {
        long status = csrs.status;
        Privilege previous = Privilege.of((status & Status.MPP) >> Status.MPP_SHIFT);
        long enable = (status & Status.MPIE) != 0 ? Status.MIE : 0;
        long cleared = Status.MIE | Status.MPP | (previous == Privilege.MACHINE ? 0 : Status.MPRV);
        csrs.status = (status & ~cleared) | enable | Status.MPIE;
        return leave(previous, csrs.machine.epc);
    }

    private boolean isEnabled(Privilege target, long enableBit) {
        return core.privilege == target ? (csrs.status & enableBit) != 0 : core.privilege.level() < target.level();
    }

    private long enter(Privilege target, long cause, long value, long pc) {
        long status = csrs.status;
        Csrs.TrapRegisters registers;
        if (target == Privilege.SUPERVISOR) {
            registers = csrs.supervisor;
            long saved = ((status & Status.SIE) != 0 ? Status.SPIE : 0) | (core.privilege == target ? Status.SPP : 0);
            csrs.status = (status & ~(Status.SIE | Status.SPIE | Status.SPP)) | saved;
        } else {
            registers = csrs.machine;
            long saved =
                    ((status & Status.MIE) != 0 ? Status.MPIE : 0) | (long) core.privilege.level() << Status.MPP_SHIFT;
            csrs.status = (status & ~(Status.MIE | Status.MPIE | Status.MPP)) | saved;
        }
        registers.epc = pc;
        registers.cause = cause;
        registers.value = value;
        long handler = registers.vector & ~3;
        if (watch.entered(registers, core.privilege == target)) {
            core.endRun();
        }
        core.switchTo(target);
        boolean vectored = cause < 0 && (registers.vector & 1) != 0;
        return vectored ? handler + (cause & ~Cause.INTERRUPT) * Integer.BYTES : handler;
    }

    private long leave(Privilege target, long pc) {
        watch.handling = false;
        core.switchTo(target);
        return pc;
    }
}
