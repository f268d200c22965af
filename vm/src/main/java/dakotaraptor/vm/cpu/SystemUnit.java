package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.isa.Shape;
import dakotaraptor.vm.memory.Ram;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Executes the CSR instructions, the privileged ones and gates. These trap by returning the handler's address, never by
 * throwing a {@link Fault}: a system call has to be cheap, and translated code calls here too.
 */
final class SystemUnit {
    private final Core core;
    private final long[] x;
    private final Csrs csrs;
    private final Traps traps;

    /** By frame, and then by offset in halfwords. */
    private @Nullable Gate[] @Nullable [] gates = {};

    SystemUnit(Core core) {
        this.core = core;
        x = core.registers;
        csrs = core.csrs;
        traps = core.traps;
    }

    void registerGate(long address, Gate gate) {
        int frame = Math.toIntExact((address - Ram.BASE) >> Ram.PAGE_SHIFT);
        if (frame >= gates.length) {
            gates = Arrays.copyOf(gates, frame + 1);
        }
        if (gates[frame] == null) {
            gates[frame] = new Gate[Ram.PAGE_SIZE / 2];
        }
        gates[frame][Core.offsetInPage(address) >> 1] = gate;
    }

    /** Executes the instruction at {@code pc} and returns the next pc. */
    long execute(Step step, long pc) {
        long next = pc + step.end - step.offset;
        if (step.shape == Shape.CSR) {
            return accessCsr(step) ? next : illegal(step, pc);
        }
        return switch (step.op) {
            case GATE -> gate(step, pc);
            case ECALL -> ecall(pc);
            case SRET -> sret(step, pc);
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

    long sret(Step step, long pc) {
        return isAllowed(Status.TSR) ? traps.returnFromSupervisor() : illegal(step, pc);
    }

    long ecall(long pc) {
        if (core.privilege == Privilege.SUPERVISOR) {
            core.pc = pc;
            if (core.platform.supervisorCall()) {
                return core.pc == pc ? pc + Integer.BYTES : core.pc;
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

    private long gate(Step step, long pc) {
        Gate gate = gateAt(pc);
        if (gate == null) {
            return illegal(step, pc);
        }
        step.gate = gate;
        core.pc = pc;
        return leaveGate(gate.enter());
    }

    /** The gate that the running code would enter at {@code pc}, if any. */
    @Nullable
    Gate gateAt(long pc) {
        long frame = (core.physicalPc(pc) - Ram.BASE) >>> Ram.PAGE_SHIFT;
        return core.privilege == Privilege.SUPERVISOR && frame < gates.length && gates[(int) frame] != null
                ? gates[(int) frame][Core.offsetInPage(pc) >> 1]
                : null;
    }

    long leaveGate(long next) {
        core.fuel -= Hart.GATE_COST - 1;
        return next & ~1;
    }
}
