package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Alu;
import dakotaraptor.vm.memory.Ram;

/**
 * Executes {@link Step}s, following their links for as long as they stay in one page. It allocates nothing once the
 * code has been decoded. It is the definition of the hart: a translation must match it, and leaves hard cases to it.
 */
final class Interpreter {
    private final Core core;
    private final long[] x;
    private final Mmu mmu;
    private final CodeCache code;
    private final FloatUnit floats;

    Interpreter(Core core) {
        this.core = core;
        x = core.registers;
        mmu = core.mmu;
        code = core.code;
        floats = new FloatUnit(core, mmu);
    }

    /**
     * Executes {@code first}, which is at {@code pc}, and goes on until the fuel runs out, control leaves the page, or a
     * jump reaches a step that is hot or translated. Returns the next pc.
     */
    long run(Step first, long pc) {
        long[] x = this.x;
        long base = pc - first.offset;
        Step step = first;
        try {
            while (true) {
                long a = x[step.rs1];
                long b = x[step.rs2];
                int imm = step.imm;
                boolean taken = false;
                // A register form has no immediate and an immediate form reads x0, so b + imm is the operand of both.
                switch (step.op) {
                    case LUI -> x[step.rd] = imm;
                    case AUIPC -> x[step.rd] = base + step.offset + imm;
                    case ADD, ADDI -> x[step.rd] = a + b + imm;
                    case SUB -> x[step.rd] = a - b;
                    case AND, ANDI -> x[step.rd] = a & (b + imm);
                    case OR, ORI -> x[step.rd] = a | (b + imm);
                    case XOR, XORI -> x[step.rd] = a ^ (b + imm);
                    case SLL, SLLI -> x[step.rd] = a << (b + imm);
                    case SRL, SRLI -> x[step.rd] = a >>> (b + imm);
                    case SRA, SRAI -> x[step.rd] = a >> (b + imm);
                    case SLT, SLTI -> x[step.rd] = Alu.slt(a, b + imm);
                    case SLTU, SLTIU -> x[step.rd] = Alu.sltu(a, b + imm);
                    case ADDW, ADDIW -> x[step.rd] = (int) (a + b + imm);
                    case SUBW -> x[step.rd] = (int) (a - b);
                    case SLLW, SLLIW -> x[step.rd] = (int) a << (b + imm);
                    case SRLW, SRLIW -> x[step.rd] = (int) a >>> (b + imm);
                    case SRAW, SRAIW -> x[step.rd] = (int) a >> (b + imm);
                    case MUL -> x[step.rd] = a * b;
                    case MULW -> x[step.rd] = (int) (a * b);
                    case LB, LH, LW, LD -> x[step.rd] = signExtend(mmu.load(a + imm, step.size), step.size);
                    case LBU, LHU, LWU -> x[step.rd] = mmu.load(a + imm, step.size);
                    case SB, SH, SW, SD -> mmu.store(a + imm, step.size, b);
                    case BEQ -> taken = a == b;
                    case BNE -> taken = a != b;
                    case BLT -> taken = a < b;
                    case BGE -> taken = a >= b;
                    case BLTU -> taken = Alu.below(a, b);
                    case BGEU -> taken = !Alu.below(a, b);
                    case JAL -> {
                        x[step.rd] = base + step.end;
                        taken = true;
                    }
                    case JALR -> {
                        x[step.rd] = base + step.end;
                        return jumpIndirectly(step, base, (a + imm) & ~1);
                    }
                    default -> {
                        long next = executeRare(step, base);
                        if (next != base + step.end) {
                            core.fuel--;
                            return next;
                        }
                    }
                }
                Step next = taken ? step.target : step.next;
                if (--core.fuel <= 0 || next == null || (taken && (next.translation != null || --next.countdown < 0))) {
                    return leave(step, base, taken);
                }
                step = next;
            }
        } catch (Fault fault) {
            return core.trap(fault, base + step.offset);
        }
    }

    static long signExtend(long value, int size) {
        int shift = Long.SIZE - size * Byte.SIZE;
        return value << shift >> shift;
    }

    /** Executes what {@link #run} leaves out to stay small, and returns the next pc. It burns no fuel. */
    long executeRare(Step step, long base) {
        long a = x[step.rs1];
        long b = x[step.rs2];
        switch (step.op.shape()) {
            case REGISTER -> x[step.rd] = multiplyOrDivide(step, a, b);
            case FLOAT, FLOAT_LOAD, FLOAT_STORE -> floats.execute(step);
            case ATOMIC -> x[step.rd] = core.atomics.execute(step, a, b);
            case FENCE -> {} // One hart sees its own accesses in order, and the code cache is always coherent.
            default -> {
                return core.system.execute(step, base + step.offset);
            }
        }
        return base + step.end;
    }

    private static long multiplyOrDivide(Step step, long a, long b) {
        return switch (step.op) {
            case MULH -> Alu.mulh(a, b);
            case MULHSU -> Alu.mulhsu(a, b);
            case MULHU -> Alu.mulhu(a, b);
            case DIV -> Alu.div(a, b);
            case DIVU -> Alu.divu(a, b);
            case REM -> Alu.rem(a, b);
            case REMU -> Alu.remu(a, b);
            case DIVW -> Alu.divw(a, b);
            case DIVUW -> Alu.divuw(a, b);
            case REMW -> Alu.remw(a, b);
            case REMUW -> Alu.remuw(a, b);
            default -> throw new IllegalArgumentException(step.op + " has no meaning");
        };
    }

    private long jumpIndirectly(Step step, long base, long target) {
        if (--core.fuel > 0 && step.isComputedJump() && (target - base) >>> Ram.PAGE_SHIFT == 0) {
            Step arrival = code.stepAt(step.page, (int) (target - base));
            if (arrival != null) {
                arrival.jumpedFrom = step;
            }
        }
        return target;
    }

    /** Returns the pc that follows {@code step}, having linked the two for next time. */
    private long leave(Step step, long base, boolean taken) {
        int offset = taken ? step.offset + step.imm : step.end;
        if (offset >= 0 && (taken ? step.target : step.next) == null) {
            Step following = code.stepAt(step.page, offset);
            if (taken) {
                step.target = following;
            } else {
                step.next = following;
            }
        }
        return base + offset;
    }
}
