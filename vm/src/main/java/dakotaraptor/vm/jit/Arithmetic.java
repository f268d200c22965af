package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.fpu.Doubles;
import dakotaraptor.vm.fpu.FloatFlags;
import dakotaraptor.vm.fpu.Rounding;
import dakotaraptor.vm.fpu.Singles;
import dakotaraptor.vm.isa.Alu;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Shape;
import java.lang.reflect.Method;
import java.util.Locale;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes the instructions that only compute. What is one Java operator in the interpreter is one bytecode here, and
 * all else calls the function that the interpreter calls.
 */
final class Arithmetic {
    private final Code code;
    private final RegisterLocals registers;

    Arithmetic(Code code, RegisterLocals registers) {
        this.code = code;
        this.registers = registers;
    }

    /** Pushes the result of a step of shape {@link Shape#REGISTER} or {@link Shape#IMMEDIATE}. */
    void integer(Step step) {
        switch (step.op) {
            case ADD, ADDI -> onLongs(step, Opcodes.LADD);
            case SUB -> onLongs(step, Opcodes.LSUB);
            case AND, ANDI -> onLongs(step, Opcodes.LAND);
            case OR, ORI -> onLongs(step, Opcodes.LOR);
            case XOR, XORI -> onLongs(step, Opcodes.LXOR);
            case MUL -> onLongs(step, Opcodes.LMUL);
            case SLL, SLLI -> shift(step, Opcodes.LSHL);
            case SRL, SRLI -> shift(step, Opcodes.LUSHR);
            case SRA, SRAI -> shift(step, Opcodes.LSHR);
            case ADDW, ADDIW -> onInts(step, Opcodes.IADD);
            case SUBW -> onInts(step, Opcodes.ISUB);
            case MULW -> onInts(step, Opcodes.IMUL);
            case SLLW, SLLIW -> onInts(step, Opcodes.ISHL);
            case SRLW, SRLIW -> onInts(step, Opcodes.IUSHR);
            case SRAW, SRAIW -> onInts(step, Opcodes.ISHR);
            case SLTI -> callAlu(step, Op.SLT);
            case SLTIU -> callAlu(step, Op.SLTU);
            default -> callAlu(step, step.op);
        }
    }

    /** Pushes the result of {@code lui} or {@code auipc}. */
    void upper(Step step) {
        if (step.op == Op.LUI) {
            code.push(step.imm);
        } else {
            code.address((long) step.offset + step.imm);
        }
    }

    /** Jumps to {@code label} if the branch's outcome is {@code taken}. */
    void branch(Step step, boolean taken, Label label) {
        long bias = step.op == Op.BLTU || step.op == Op.BGEU ? Long.MIN_VALUE : 0;
        registers.read(step.rs1);
        code.add(bias);
        registers.read(step.rs2);
        code.add(bias);
        code.op(Opcodes.LCMP);
        int opcode = switch (step.op) {
            case BEQ -> taken ? Opcodes.IFEQ : Opcodes.IFNE;
            case BNE -> taken ? Opcodes.IFNE : Opcodes.IFEQ;
            case BLT, BLTU -> taken ? Opcodes.IFLT : Opcodes.IFGE;
            default -> taken ? Opcodes.IFGE : Opcodes.IFLT;
        };
        code.jump(opcode, label);
    }

    /** Pushes the result of a step of shape {@link Shape#FLOAT}, given that {@code frm} says to nearest. */
    void floating(Step step) {
        switch (step.op) {
            case FMV_D_X, FMV_X_D -> registers.read(step.rs1);
            case FMV_X_W -> {
                readInt(step.rs1);
                code.op(Opcodes.I2L);
            }
            default -> callFpu(step, step.op.isDouble() ? Doubles.class : Singles.class);
        }
    }

    private void onLongs(Step step, int opcode) {
        registers.read(step.rs1);
        secondOperand(step);
        code.op(opcode);
    }

    private void shift(Step step, int opcode) {
        registers.read(step.rs1);
        secondOperandAsInt(step);
        code.op(opcode);
    }

    private void onInts(Step step, int opcode) {
        readInt(step.rs1);
        secondOperandAsInt(step);
        code.op(opcode);
        code.op(Opcodes.I2L);
    }

    private void callAlu(Step step, Op meaning) {
        registers.read(step.rs1);
        secondOperand(step);
        code.call(Alu.class, meaning.name().toLowerCase(Locale.ROOT), "(JJ)J");
    }

    private void secondOperand(Step step) {
        if (step.shape == Shape.IMMEDIATE) {
            code.push(step.imm);
        } else {
            registers.read(step.rs2);
        }
    }

    private void secondOperandAsInt(Step step) {
        if (step.shape == Shape.IMMEDIATE) {
            code.pushInt(step.imm);
        } else {
            readInt(step.rs2);
        }
    }

    private void readInt(int register) {
        registers.read(register);
        code.op(Opcodes.L2I);
    }

    /** A function's parameters say what it takes: perhaps the flags, then source registers, then perhaps the mode. */
    private void callFpu(Step step, Class<?> format) {
        Method function = find(format, functionName(step.op));
        int[] sources = {step.rs1, step.rs2, step.rs3};
        int next = 0;
        for (Class<?> parameter : function.getParameterTypes()) {
            if (parameter == FloatFlags.class) {
                code.constant(RegionClass.Constant.FLAGS);
            } else if (parameter == long.class) {
                registers.read(sources[next++]);
            } else {
                code.pushInt(step.mode == Rounding.DYNAMIC ? Rounding.NEAREST_EVEN : step.mode);
            }
        }
        code.call(format, function.getName(), Type.getMethodDescriptor(function));
    }

    private static Method find(Class<?> format, String name) {
        for (Method method : format.getMethods()) {
            if (method.getName().equals(name)) {
                return method;
            }
        }
        throw new IllegalStateException(format + " has no " + name);
    }

    /** Most functions have the instruction's name, without its F and its format. */
    private static String functionName(Op op) {
        return switch (op) {
            case FCLASS_S, FCLASS_D -> "classify";
            case FCVT_W_S, FCVT_W_D -> "toInt";
            case FCVT_WU_S, FCVT_WU_D -> "toUnsignedInt";
            case FCVT_L_S, FCVT_L_D -> "toLong";
            case FCVT_LU_S, FCVT_LU_D -> "toUnsignedLong";
            case FCVT_S_W, FCVT_D_W -> "fromInt";
            case FCVT_S_WU, FCVT_D_WU -> "fromUnsignedInt";
            case FCVT_S_L, FCVT_D_L -> "fromLong";
            case FCVT_S_LU, FCVT_D_LU -> "fromUnsignedLong";
            case FCVT_S_D -> "fromDouble";
            case FCVT_D_S -> "fromSingle";
            case FMV_W_X -> "box";
            default -> op.name().substring(1, op.name().indexOf('_')).toLowerCase(Locale.ROOT);
        };
    }
}
