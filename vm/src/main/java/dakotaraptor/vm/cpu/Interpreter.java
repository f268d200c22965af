package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Alu;
import dakotaraptor.vm.isa.Op;

/**
 * Executes {@link Step}s, following their links and the {@link JumpCache}. It allocates nothing once the
 * code has been decoded. It is the definition of the hart: a translation must match it, and leaves hard cases to it.
 *
 * <p>The work is split for the JVM's sake. {@link #sprint} is a loop that makes no call once its helpers are inlined,
 * so its state stays in the host's registers, and it stops at whatever is not among its few {@link Lane}s.
 */
final class Interpreter {
    private final Core core;
    private final long[] x;
    private final long[] memory;
    private final Mmu mmu;
    private final FloatUnit floats;

    // How far sprint got with the step that it returned.
    private static final int NOT_EXECUTED = 0;
    private static final int FELL_THROUGH = 1;
    private static final int BRANCHED = 2;

    private int outcome;

    Interpreter(Core core) {
        this.core = core;
        x = core.registers;
        memory = core.memory;
        mmu = core.mmu;
        floats = new FloatUnit(core, mmu);
    }

    /**
     * Executes {@code first}, which is at {@code pc}, and goes on until the fuel runs out, or it reaches a step that is
     * hot, translated or not yet known. Returns the next pc.
     */
    long run(Step first, long pc) {
        long base = pc - first.offset;
        for (Step step = sprint(first); ; step = sprint(step)) {
            if (outcome == BRANCHED) {
                link(step, step.offset + step.imm);
                return base + step.offset + step.imm;
            } else if (outcome == NOT_EXECUTED && step.lane == Lane.JUMP) {
                long destination = jump(step, base);
                Step next = step.leavesPage && !core.probed ? core.jumps.recent(destination) : step.target;
                if (core.fuel <= 0 || next == null || next.translation != null || --next.countdown < 0) {
                    link(step, destination - base);
                    return destination;
                }
                base = destination - next.offset;
                step = next;
                continue;
            } else if (outcome == NOT_EXECUTED && step.lane == Lane.COMPUTE) {
                x[step.rd] = compute(
                        step.op, step.op == Op.AUIPC ? base + step.offset : x[step.rs1], x[step.rs2] + step.imm);
                core.fuel--;
            } else if (outcome == NOT_EXECUTED) {
                long next = core.execute(step, base + step.offset);
                if (next != base + step.end) {
                    return next;
                }
            }
            if (step.next == null) {
                step.next = core.probes.linkTo(step.neighbour(step.end));
                return base + step.end;
            } else if (core.fuel <= 0 || step.next.translation != null) {
                return base + step.end;
            }
            step = step.next;
        }
    }

    /**
     * Executes what is no jump, branch or integer arithmetic, and returns the next pc. It burns no fuel, and may
     * throw a fault.
     */
    long execute(Step step, long pc) {
        long a = x[step.rs1];
        long b = x[step.rs2];
        switch (step.shape) {
            case LOAD -> x[step.rd] = step.extend(mmu.load(a + step.imm, step.size));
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
    private Step sprint(Step first) {
        long[] x = this.x;
        int fuel = core.fuel;
        Step step = first;
        while (true) {
            int lane = step.lane;
            long a = x[step.rs1];
            long result = 0;
            if (lane == Lane.SUM) {
                result = a + x[step.rs2] + step.imm;
            } else if (lane == Lane.TRIMMED_SUM) {
                result = (a + (x[step.rs2] ^ step.complement) + step.addend) << step.left >> step.right & step.mask;
            } else if (lane <= Lane.STORE) {
                long address = a + step.imm;
                long[] tlb = core.dataTlb;
                int entry = Tlb.index(tlb, address);
                if (tlb[entry + lane - Lane.LOAD] != Tlb.tag(address, 1) || !isPlain(step, address)) {
                    return stop(step, NOT_EXECUTED, fuel);
                }
                int word = (int) ((address + tlb[entry + Tlb.ADDEND]) >>> 3);
                int shift = (int) address * Byte.SIZE;
                if (lane == Lane.LOAD) {
                    result = step.extend(memory[word] >>> shift);
                } else {
                    memory[word] ^= (memory[word] ^ x[step.rs2] << shift) & -1L >>> step.unusedBits << shift;
                }
            } else if (lane == Lane.BRANCH) {
                if ((step.takenOn & compare(a + step.bias, x[step.rs2] + step.bias)) != 0) {
                    Step next = step.target;
                    if (--fuel <= 0 || next == null || next.translation != null || --next.countdown < 0) {
                        return stop(step, BRANCHED, fuel);
                    }
                    step = next;
                    continue;
                }
            } else if (lane <= Lane.XOR) {
                long b = x[step.rs2] + step.imm;
                result = lane == Lane.XOR ? a ^ b : lane == Lane.OR ? a | b : a & b;
            } else {
                return stop(step, NOT_EXECUTED, fuel);
            }
            x[step.rd] = result;
            Step next = step.next;
            if (--fuel <= 0 || next == null || next.translation != null) {
                return stop(step, FELL_THROUGH, fuel);
            }
            step = next;
        }
    }

    private Step stop(Step step, int how, int fuel) {
        core.fuel = fuel;
        outcome = how;
        return step;
    }

    /** Whether a load or a store is aligned, and leaves {@code mstatus} as it is. */
    private boolean isPlain(Step step, long address) {
        return ((int) address & (step.size - 1)) == 0 && (!step.isFloat || core.floatReady);
    }

    private static int compare(long a, long b) {
        return a == b ? Lane.EQUAL : a < b ? Lane.BELOW : Lane.ABOVE;
    }

    /** Executes a {@code jal} or a {@code jalr}, and returns where it leads. */
    private long jump(Step step, long base) {
        long destination = ((step.op == Op.JALR ? x[step.rs1] : base + step.offset) + step.imm) & ~1;
        x[step.rd] = base + step.end;
        core.fuel--;
        return destination;
    }

    /** A register form has no immediate and an immediate form reads {@code x0}, so {@code b} is the sum of the two. */
    private static long compute(Op op, long a, long b) {
        return switch (op) {
            case AUIPC -> a + b;
            case SLL -> a << b;
            case SRL -> a >>> b;
            case SRA -> a >> b;
            case MUL -> a * b;
            case SLT, SLTI -> Alu.slt(a, b);
            case SLTU, SLTIU -> Alu.sltu(a, b);
            case MULW -> (int) (a * b);
            case SLLW -> (int) a << b;
            case SRLW -> (int) a >>> b;
            case SRAW -> (int) a >> b;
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

    /** Records where a jump went, as an offset from its page, if that has been decoded by now. */
    private void link(Step step, long offset) {
        if (step.op != Op.JALR) {
            if (step.target == null) {
                step.target = core.probes.linkTo(step.neighbour(offset));
            }
        } else if (step.isComputedJump()) {
            Step arrival = step.neighbour(offset);
            if (arrival != null) {
                arrival.jumpedFrom = step;
            }
        }
    }
}
