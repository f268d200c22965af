package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.isa.Shape;
import java.util.Arrays;

/**
 * Executes the CSR instructions, the privileged ones and gates. These trap by returning the handler's address, never by
 * throwing a {@link Fault}: a system call has to be cheap, and translated code calls here too.
 */
final class SystemUnit {
    /** How many instructions a gate counts as. */
    private static final int GATE_COST = 50;

    private final Core core;
    private final long[] x;
    private final Csrs csrs;
    private final Traps traps;

    /** The gates, in order of physical address. */
    private long[] gateAddresses = {};

    private Gate[] gates = {};

    SystemUnit(Core core) {
        this.core = core;
        x = core.registers;
        csrs = core.csrs;
        traps = core.traps;
    }

    void registerGate(long address, Gate gate) {
        int index = Arrays.binarySearch(gateAddresses, address);
        if (index < 0) {
            index = -index - 1;
            int later = gates.length - index;
            gateAddresses = Arrays.copyOf(gateAddresses, gates.length + 1);
            gates = Arrays.copyOf(gates, gates.length + 1);
            System.arraycopy(gateAddresses, index, gateAddresses, index + 1, later);
            System.arraycopy(gates, index, gates, index + 1, later);
        }
        gateAddresses[index] = address;
        gates[index] = gate;
    }

    /** Executes the instruction at {@code pc} and returns the next pc. */
    long execute(Step step, long pc) {
        long next = pc + step.end - step.offset;
        // A switch would jump through a table, which hosts predict badly, so the steps of a system call come first.
        if (step.shape == Shape.CSR) {
            return accessCsr(step) ? next : illegal(step, pc);
        } else if (step.op == Op.GATE) {
            return enterGate(step, pc);
        } else if (step.op == Op.ECALL) {
            return call(pc, next);
        } else if (step.op == Op.SRET) {
            return isAllowed(Status.TSR) ? traps.returnFromSupervisor() : illegal(step, pc);
        }
        return switch (step.op) {
            case EBREAK -> traps.raise(Cause.BREAKPOINT, pc, pc);
            case MRET -> core.privilege == Privilege.MACHINE ? traps.returnFromMachine() : illegal(step, pc);
            case WFI -> isAllowed(Status.TW) ? waitForInterrupt(next) : illegal(step, pc);
            case SFENCE_VMA -> isAllowed(Status.TVM) ? flushTlb(step, next) : illegal(step, pc);
            default -> illegal(step, pc);
        };
    }

    /** Whether a supervisor's instruction may run, given the bit with which machine mode can trap it. */
    private boolean isAllowed(long trapBit) {
        return core.privilege == Privilege.MACHINE
                || (core.privilege == Privilege.SUPERVISOR && (csrs.status & trapBit) == 0);
    }

    private long illegal(Step step, long pc) {
        return traps.raise(Cause.ILLEGAL_INSTRUCTION, Integer.toUnsignedLong(step.bits), pc);
    }

    private boolean accessCsr(Step step) {
        int number = step.imm;
        if (!csrs.isAccessible(number)) {
            return false;
        }
        long old = csrs.read(number);
        if (step.writesCsr()) {
            // A line that a device holds high must not be latched by setting or clearing other bits.
            long kept = number == Csr.MIP ? csrs.mipWritten : old;
            long operand = step.op.takesCsrImmediate() ? step.rs1 : x[step.rs1];
            Op op = step.op;
            boolean sets = op == Op.CSRRS || op == Op.CSRRSI;
            csrs.write(number, op == Op.CSRRW || op == Op.CSRRWI ? operand : sets ? kept | operand : kept & ~operand);
            if (number == Csr.MINSTRET || number == Csr.MCYCLE) {
                (number == Csr.MCYCLE ? csrs.cycle : csrs.instret).skip();
            }
        }
        x[step.rd] = old;
        return true;
    }

    private long call(long pc, long next) {
        if (core.privilege == Privilege.SUPERVISOR) {
            core.pc = pc;
            if (core.platform.supervisorCall()) {
                return core.pc == pc ? next : core.pc;
            }
        }
        return traps.raise(Cause.USER_CALL + core.privilege.level(), 0, pc);
    }

    private long waitForInterrupt(long next) {
        if (csrs.pendingInterrupts() == 0) {
            core.waiting = true;
            core.endRun();
        }
        return next;
    }

    private long flushTlb(Step step, long next) {
        int asid = Sv39.asidIn(x[step.rs2]);
        if (step.rs1 == Reg.ZERO && step.rs2 == Reg.ZERO) {
            core.tlbs.flush();
        } else if (step.rs1 == Reg.ZERO) {
            core.tlbs.flushSpace(asid);
        } else if (step.rs2 == Reg.ZERO) {
            core.tlbs.flushAddress(x[step.rs1]);
        } else {
            core.tlbs.flush(x[step.rs1], asid);
        }
        return next;
    }

    private long enterGate(Step step, long pc) {
        int index =
                core.privilege == Privilege.SUPERVISOR ? Arrays.binarySearch(gateAddresses, core.physicalPc(pc)) : -1;
        if (index < 0) {
            return illegal(step, pc);
        }
        core.pc = pc;
        long next = gates[index].enter() & ~1;
        core.fuel -= GATE_COST - 1;
        return next;
    }
}
