package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.fpu.Rounding;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Shape;
import org.jspecify.annotations.Nullable;

/**
 * One step of a {@link Region}, with links that stay inside the region and no longer change. A set of registers is a
 * {@code long} with a bit for each index into {@link Core#registers}.
 */
final class Node {
    /** What an instruction does to the flow of control. */
    enum Flow {
        STRAIGHT,
        BRANCH,
        JUMP,
        CALL,
        /** A return, or a computed jump. */
        INDIRECT,
        /** It writes a CSR that governs the hart, which may end the slice. */
        CONTROL,
        /** The interpreter executes it, and the region usually goes on. */
        DELEGATED,
        /** The interpreter executes it, and the region ends. */
        FINAL
    }

    final Step step;
    final Flow flow;

    /** What follows in memory; for a call, where it returns to. */
    @Nullable
    Node next;

    @Nullable
    Node target;

    /** Whether control may come here from outside. */
    boolean isEntry;

    /** Whether some jump comes back to here. */
    boolean isLoopHead;

    /** For a loop's head, the registers that every way here leaves in JVM locals. */
    long loopRegisters;

    /** Within a tight loop, the registers that it writes. They are saved when control leaves the loop. */
    long unsaved;

    /** The registers that the region may read, from here on, before it writes them or makes a call. */
    long live;

    /** How many ways lead here from inside the region. */
    int predecessors;

    Node(Step step) {
        this.step = step;
        flow = flowOf(step);
    }

    long reads() {
        return switch (step.shape) {
            case ATOMIC, SYSTEM -> 0;
            case CSR -> step.op.takesCsrImmediate() ? 0 : bit(step.rs1);
            default -> bit(step.rs1) | bit(step.rs2) | (isFused(step.op) ? bit(step.rs3) : 0);
        };
    }

    long writes() {
        return bit(step.rd);
    }

    boolean isLoad() {
        return step.shape == Shape.LOAD || step.shape == Shape.FLOAT_LOAD;
    }

    boolean isStore() {
        return step.shape == Shape.STORE || step.shape == Shape.FLOAT_STORE;
    }

    /** The set of one register, which is empty for {@code x0}. */
    static long bit(int register) {
        return register == 0 || register == Core.DISCARD ? 0 : 1L << register;
    }

    private static boolean isFused(Op op) {
        return switch (op) {
            case FMADD_S, FMSUB_S, FNMSUB_S, FNMADD_S, FMADD_D, FMSUB_D, FNMSUB_D, FNMADD_D -> true;
            default -> false;
        };
    }

    private static Flow flowOf(Step step) {
        return switch (step.shape) {
            case BRANCH -> Flow.BRANCH;
            case JUMP -> step.rd != Core.DISCARD ? Flow.CALL : step.op == Op.JAL ? Flow.JUMP : Flow.INDIRECT;
            case ATOMIC -> Flow.DELEGATED;
            case CSR -> CsrAccesses.flowOf(step);
            case SYSTEM -> Flow.FINAL;
            case FLOAT -> step.mode == Rounding.DYNAMIC || Rounding.isValid(step.mode) ? Flow.STRAIGHT : Flow.FINAL;
            default -> Flow.STRAIGHT;
        };
    }
}
