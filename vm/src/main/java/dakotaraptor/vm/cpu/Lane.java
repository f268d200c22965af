package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Op;

/**
 * Which part of the {@link Interpreter} executes a step. There are few, because the host must guess which comes next.
 * Within a lane, steps differ in numbers and not in branches.
 */
final class Lane {
    /** {@code rs1 + rs2 + imm}: a third of all instructions. */
    static final byte SUM = 0;

    /** A sum or a difference that is then shifted left, shifted right and masked. */
    static final byte TRIMMED_SUM = 1;

    // These two are in the order of their tags in a Tlb's entry.
    static final byte LOAD = 2;
    static final byte STORE = 3;

    /** A branch, or a {@code jal} that links nothing. */
    static final byte BRANCH = 4;

    static final byte AND = 5;
    static final byte OR = 6;
    static final byte XOR = 7;

    // The inner loop stops at these.
    static final byte JUMP = 8;
    static final byte COMPUTE = 9;
    static final byte OTHER = 10;

    // The outcomes of a comparison, as bits of a set.
    static final int EQUAL = 1;
    static final int ABOVE = 2;
    static final int BELOW = 4;

    private Lane() {}

    static byte of(Op op, int rd) {
        return switch (op) {
            case ADD, ADDI, LUI -> SUM;
            case ADDW, ADDIW, SUB, SUBW, ANDI, SLLI, SRLI, SRAI, SLLIW, SRLIW, SRAIW -> TRIMMED_SUM;
            case FLD -> LOAD;
            case FSD -> STORE;
            case AND -> AND;
            case OR, ORI -> OR;
            case XOR, XORI -> XOR;
            case JAL -> rd == 0 ? BRANCH : JUMP;
            default ->
                switch (op.shape()) {
                    case REGISTER, IMMEDIATE, UPPER -> COMPUTE;
                    case LOAD -> LOAD;
                    case STORE -> STORE;
                    case BRANCH -> BRANCH;
                    case JUMP -> JUMP;
                    default -> OTHER;
                };
        };
    }

    /** The outcomes on which a branch is taken. */
    static int takenOn(Op op) {
        return switch (op) {
            case BEQ -> EQUAL;
            case BNE -> ABOVE | BELOW;
            case BLT, BLTU -> BELOW;
            case BGE, BGEU -> EQUAL | ABOVE;
            default -> EQUAL | ABOVE | BELOW;
        };
    }

    /** What is added to the sum of the registers. A difference adds the complement of the second, and one. */
    static int addend(Op op, int imm) {
        return switch (op) {
            case SUB, SUBW -> 1;
            case ANDI, SLLI, SRLI, SRAI, SLLIW, SRLIW, SRAIW -> 0;
            default -> imm;
        };
    }

    /** How far the sum is shifted to the left. */
    static int left(Op op, int imm) {
        return switch (op) {
            case SLLI -> imm;
            case SLLIW -> Integer.SIZE + imm;
            case ADDW, ADDIW, SUBW, SRLIW, SRAIW -> Integer.SIZE;
            default -> 0;
        };
    }

    /** How far it is then shifted to the right, with its sign. */
    static int right(Op op, int imm) {
        return switch (op) {
            case SLLI -> 0;
            case SRLI, SRAI -> imm;
            case SLLIW -> Integer.SIZE;
            case SRLIW, SRAIW -> Integer.SIZE + imm;
            default -> left(op, imm);
        };
    }

    /** The bits that are then kept. */
    static long mask(Op op, int imm) {
        return switch (op) {
            case ANDI -> imm;
            case SRLI -> -1L >>> right(op, imm);
            case SRLIW -> imm == 0 ? -1 : -1L >>> right(op, imm);
            default -> -1;
        };
    }
}
