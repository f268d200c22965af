package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Alu;
import dakotaraptor.vm.isa.Op;

/**
 * Executes {@link Step}s, following their links for as long as they stay in one page. It allocates nothing once the
 * code has been decoded. It is the definition of the hart: a translation must match it, and leaves hard cases to it.
 *
 * <p>The work is split for the JVM's sake. {@link #sprint} is a loop that makes no call once its helpers are inlined,
 * so its state stays in the host's registers, and it stops at whatever needs {@link #execute}.
 */
final class Interpreter {
    private final Core core;
    private final long[] x;
    private final long[] memory;
    private final Mmu mmu;
    private final FloatUnit floats;

    /** Which part of the interpreter executes a step. */
    enum Lane {
        /** {@code rs1 + rs2 + imm}, which is a third of all instructions. */
        SUM,
        COMPUTE,
        LOAD,
        STORE,
        /** A branch or a {@code jal}. */
        JUMP,
        OTHER;

        static Lane of(Op op) {
            return switch (op) {
                case ADD, ADDI, LUI -> SUM;
                case JAL -> JUMP;
                case FLD -> LOAD;
                case FSD -> STORE;
                case MULH, MULHSU, MULHU, DIV, DIVU, REM, REMU, DIVW, DIVUW, REMW, REMUW -> OTHER;
                default ->
                    switch (op.shape()) {
                        case REGISTER, IMMEDIATE, UPPER -> COMPUTE;
                        case LOAD -> LOAD;
                        case STORE -> STORE;
                        case BRANCH -> JUMP;
                        default -> OTHER;
                    };
            };
        }
    }

    /** How far {@link #sprint} got with the step that it returned. */
    private static final int NOT_EXECUTED = 0;

    private static final int FELL_THROUGH = 1;
    private static final int JUMPED = 2;

    private int outcome;

    Interpreter(Core core) {
        this.core = core;
        x = core.registers;
        memory = core.memory;
        mmu = core.mmu;
        floats = new FloatUnit(core, mmu);
    }

    /**
     * Executes {@code first}, which is at {@code pc}, and goes on until the fuel runs out, control leaves the page, or
     * it reaches a step that is hot or translated. Returns the next pc.
     */
    long run(Step first, long pc) {
        long base = pc - first.offset;
        for (Step step = sprint(first, base); ; step = sprint(step, base)) {
            if (outcome == JUMPED) {
                return jump(step, base);
            } else if (outcome == NOT_EXECUTED) {
                long next = step.op == Op.JALR ? jumpIndirectly(step, base) : core.execute(step, base + step.offset);
                if (next != base + step.end || step.op == Op.JALR) {
                    return next;
                }
            }
            if (core.fuel <= 0 || step.next == null || step.next.translation != null) {
                return fallThrough(step, base);
            }
            step = step.next;
        }
    }

    /** Executes any step but a jump or a branch, and returns the next pc. It burns no fuel, and may throw a fault. */
    long execute(Step step, long pc) {
        long a = x[step.rs1];
        long b = x[step.rs2];
        switch (step.shape) {
            case REGISTER -> x[step.rd] = multiplyOrDivide(step.op, a, b);
            case LOAD -> x[step.rd] = extend(step, mmu.load(a + step.imm, step.size));
            case STORE -> mmu.store(a + step.imm, step.size, b);
            case FLOAT, FLOAT_LOAD, FLOAT_STORE -> floats.execute(step);
            case ATOMIC -> x[step.rd] = core.atomics.execute(step, a, b);
            case FENCE -> {} // One hart sees its own accesses in order, and the code cache is always coherent.
            default -> {
                return core.system.execute(step, pc);
            }
        }
        return pc + step.end - step.offset;
    }

    /** Executes steps while that is easy, and returns the one at which it stopped, with an {@link #outcome}. */
    private Step sprint(Step first, long base) {
        long[] x = this.x;
        int fuel = core.fuel;
        Step step = first;
        int stop;
        while (true) {
            long a = x[step.rs1];
            long b = x[step.rs2];
            Lane lane = step.lane;
            Step next = step.next;
            stop = FELL_THROUGH;
            if (lane == Lane.SUM) {
                x[step.rd] = a + b + step.imm;
            } else if (lane == Lane.JUMP) {
                if (isTaken(step.op, a, b)) {
                    x[step.rd] = base + step.end;
                    next = step.target;
                    next = next == null || --next.countdown < 0 ? null : next;
                    stop = JUMPED;
                }
            } else if (lane == Lane.COMPUTE) {
                x[step.rd] = compute(step.op, step.op == Op.AUIPC ? base + step.offset : a, b + step.imm);
            } else if (lane == Lane.OTHER || !accessRam(step, a + step.imm, b)) {
                stop = NOT_EXECUTED;
                break;
            }
            if (--fuel <= 0 || next == null || next.translation != null) {
                break;
            }
            step = next;
        }
        core.fuel = fuel;
        outcome = stop;
        return step;
    }

    /** A register form has no immediate and an immediate form reads {@code x0}, so {@code b} is the sum of the two. */
    private static long compute(Op op, long a, long b) {
        return switch (op) {
            case ADDW, ADDIW -> (int) a + (int) b;
            case AND, ANDI -> a & b;
            case SLL, SLLI -> a << b;
            case SRL, SRLI -> a >>> b;
            case SRA, SRAI -> a >> b;
            case OR, ORI -> a | b;
            case XOR, XORI -> a ^ b;
            case SUB -> a - b;
            case MUL -> a * b;
            case SLT, SLTI -> Alu.slt(a, b);
            case SLTU, SLTIU -> Alu.sltu(a, b);
            case SUBW -> (int) a - (int) b;
            case MULW -> (int) (a * b);
            case SLLW, SLLIW -> (int) a << b;
            case SRLW, SRLIW -> (int) a >>> b;
            case SRAW, SRAIW -> (int) a >> b;
            default -> a + b;
        };
    }

    private static long multiplyOrDivide(Op op, long a, long b) {
        return switch (op) {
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
            default -> throw new IllegalArgumentException(op + " has no meaning");
        };
    }

    /** A {@code jal} compares {@code x0} with itself, as {@code bgeu} would. */
    private static boolean isTaken(Op op, long a, long b) {
        if (op == Op.BNE) {
            return a != b;
        } else if (op == Op.BEQ) {
            return a == b;
        } else if (op == Op.BLT || op == Op.BGE) {
            return op == Op.BLT ? a < b : a >= b;
        }
        return op == Op.BLTU ? Alu.below(a, b) : !Alu.below(a, b);
    }

    /** Makes a load or a store if it is aligned, hits in the TLB, and leaves {@code mstatus} as it is. */
    private boolean accessRam(Step step, long address, long value) {
        long[] tlb = core.dataTlb;
        int entry = Tlb.index(tlb, address);
        boolean loads = step.lane == Lane.LOAD;
        if (tlb[entry + (loads ? Tlb.LOAD_TAG : Tlb.STORE_TAG)] != Tlb.tag(address, 1)
                || (address & (step.size - 1)) != 0
                || (step.isFloat && !core.floatReady)) {
            return false;
        }
        int word = (int) ((address + tlb[entry + Tlb.ADDEND]) >>> 3);
        int shift = (int) address * Byte.SIZE;
        if (loads) {
            x[step.rd] = extend(step, memory[word] >>> shift);
        } else {
            long mask = -1L >>> (-step.size * Byte.SIZE) << shift;
            memory[word] = (memory[word] & ~mask) | (value << shift & mask);
        }
        return true;
    }

    /** Fills a register from as many low bytes of {@code value} as the step loads. */
    static long extend(Step step, long value) {
        int unused = Long.SIZE - step.size * Byte.SIZE;
        return step.isUnsigned ? value << unused >>> unused : value << unused >> unused;
    }

    // The ways to stop. Each links the step to where control went, if that has been decoded by now.

    private long fallThrough(Step step, long base) {
        if (step.next == null) {
            step.next = core.probes.linkTo(step.neighbour(step.end));
        }
        return base + step.end;
    }

    private long jump(Step step, long base) {
        if (step.target == null) {
            step.target = core.probes.linkTo(step.neighbour(step.offset + step.imm));
        }
        return base + step.offset + step.imm;
    }

    private long jumpIndirectly(Step step, long base) {
        long target = (x[step.rs1] + step.imm) & ~1;
        x[step.rd] = base + step.end;
        core.fuel--;
        Step arrival = step.isComputedJump() ? step.neighbour(target - base) : null;
        if (arrival != null) {
            arrival.jumpedFrom = step;
        }
        return target;
    }
}
