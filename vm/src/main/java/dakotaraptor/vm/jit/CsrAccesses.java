package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Op;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Writes the CSR instructions that trap handlers and locks are made of. They call the hart's own functions with a
 * constant number, which lets the JVM reduce most of them to one field.
 */
final class CsrAccesses {
    private final Code code;
    private final RegisterLocals registers;

    CsrAccesses(Code code, RegisterLocals registers) {
        this.code = code;
        this.registers = registers;
    }

    static Node.Flow flowOf(Step step) {
        return switch (step.imm) {
            case Csr.SSCRATCH, Csr.SEPC, Csr.SCAUSE, Csr.STVAL, Csr.STVEC -> Node.Flow.STRAIGHT;
            case Csr.SATP -> step.writesCsr() ? Node.Flow.FINAL : Node.Flow.STRAIGHT;
            case Csr.SSTATUS, Csr.FCSR, Csr.FFLAGS, Csr.FRM ->
                step.writesCsr() ? Node.Flow.CONTROL : Node.Flow.STRAIGHT;
            default -> Node.Flow.DELEGATED;
        };
    }

    void check(Step step, Label illegal) {
        pushNumber(step);
        code.callVirtual(Code.CORE, "mayAccessCsr", "(I)Z");
        code.jump(Opcodes.IFEQ, illegal);
    }

    /** Makes a checked access, and pushes the old value. */
    void access(Step step) {
        pushNumber(step);
        code.callVirtual(Code.CORE, "readCsr", "(I)J");
        if (!step.writesCsr()) {
            return;
        }
        code.store(Code.SCRATCH);
        pushNumber(step);
        if (step.op.takesCsrImmediate()) {
            code.push(step.rs1);
        } else {
            registers.read(step.rs1);
        }
        if (step.op == Op.CSRRS || step.op == Op.CSRRSI) {
            code.load(Code.SCRATCH);
            code.op(Opcodes.LOR);
        } else if (step.op == Op.CSRRC || step.op == Op.CSRRCI) {
            code.push(-1);
            code.op(Opcodes.LXOR);
            code.load(Code.SCRATCH);
            code.op(Opcodes.LAND);
        }
        code.callVirtual(Code.CORE, "writeCsr", "(IJ)V");
        code.load(Code.SCRATCH);
    }

    private void pushNumber(Step step) {
        code.constant(RegionClass.Constant.CORE);
        code.pushInt(step.imm);
    }
}
