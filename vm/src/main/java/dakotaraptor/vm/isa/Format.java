package dakotaraptor.vm.isa;

import java.util.List;

/**
 * The operands of a full-size instruction, in the order in which they are written. The floating-point formats are
 * named for their result and then their sources: F for a float register, X for an integer one.
 */
enum Format {
    NONE(),
    R(Operand.RD, Operand.RS1, Operand.RS2),
    I(Operand.RD, Operand.RS1, Operand.IMM_I),
    SHIFT(Operand.RD, Operand.RS1, Operand.SHAMT),
    SHIFT_W(Operand.RD, Operand.RS1, Operand.SHAMT_W),
    U(Operand.RD, Operand.IMM_U),
    J(Operand.RD, Operand.IMM_J),
    B(Operand.RS1, Operand.RS2, Operand.IMM_B),
    OFFSET(Operand.RD, Operand.IMM_I, Operand.BASE),
    S(Operand.RS2, Operand.IMM_S, Operand.BASE),
    RESERVE(Operand.ORDERING, Operand.RD, Operand.BASE),
    AMO(Operand.ORDERING, Operand.RD, Operand.RS2, Operand.BASE),
    ACCESS_SETS(Operand.PREDECESSORS, Operand.SUCCESSORS, Operand.FENCE_SPARE),
    SPARE(Operand.FENCE_I_SPARE),
    SOURCES(Operand.RS1, Operand.RS2),
    CSR_R(Operand.RD, Operand.CSR, Operand.RS1),
    CSR_I(Operand.RD, Operand.CSR, Operand.CSR_IMM),
    F_LOAD(Operand.FD, Operand.IMM_I, Operand.BASE),
    F_STORE(Operand.FS2, Operand.IMM_S, Operand.BASE),
    F_FFF_RM(Operand.FD, Operand.FS1, Operand.FS2, Operand.FS3, Operand.ROUNDING),
    F_FF_RM(Operand.FD, Operand.FS1, Operand.FS2, Operand.ROUNDING),
    F_FF(Operand.FD, Operand.FS1, Operand.FS2),
    F_F_RM(Operand.FD, Operand.FS1, Operand.ROUNDING),
    F_F_EXACT(Operand.FD, Operand.FS1, Operand.EXACT),
    X_FF(Operand.RD, Operand.FS1, Operand.FS2),
    X_F(Operand.RD, Operand.FS1),
    X_F_RM(Operand.RD, Operand.FS1, Operand.ROUNDING),
    F_X(Operand.FD, Operand.RS1),
    F_X_RM(Operand.FD, Operand.RS1, Operand.ROUNDING),
    F_X_EXACT(Operand.FD, Operand.RS1, Operand.EXACT);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    final List<Operand> operands;

    Format(Operand... operands) {
        this.operands = List.of(operands);
    }
}
