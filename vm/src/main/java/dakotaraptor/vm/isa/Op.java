package dakotaraptor.vm.isa;

/**
 * The instruction table: each operation's fixed bits, its operands and its shape. A name is the mnemonic, with
 * underscores for dots. Where two rows match the same bits the earlier one wins.
 */
public enum Op {
    // RV64I
    LUI(0x0000_0037, Format.U, Shape.UPPER),
    AUIPC(0x0000_0017, Format.U, Shape.UPPER),
    JAL(0x0000_006f, Format.J, Shape.JUMP),
    JALR(0x0000_0067, Format.OFFSET, Shape.JUMP),
    BEQ(0x0000_0063, Format.B, Shape.BRANCH),
    BNE(0x0000_1063, Format.B, Shape.BRANCH),
    BLT(0x0000_4063, Format.B, Shape.BRANCH),
    BGE(0x0000_5063, Format.B, Shape.BRANCH),
    BLTU(0x0000_6063, Format.B, Shape.BRANCH),
    BGEU(0x0000_7063, Format.B, Shape.BRANCH),
    LB(0x0000_0003, Format.OFFSET, Shape.LOAD),
    LH(0x0000_1003, Format.OFFSET, Shape.LOAD),
    LW(0x0000_2003, Format.OFFSET, Shape.LOAD),
    LD(0x0000_3003, Format.OFFSET, Shape.LOAD),
    LBU(0x0000_4003, Format.OFFSET, Shape.LOAD),
    LHU(0x0000_5003, Format.OFFSET, Shape.LOAD),
    LWU(0x0000_6003, Format.OFFSET, Shape.LOAD),
    SB(0x0000_0023, Format.S, Shape.STORE),
    SH(0x0000_1023, Format.S, Shape.STORE),
    SW(0x0000_2023, Format.S, Shape.STORE),
    SD(0x0000_3023, Format.S, Shape.STORE),
    ADDI(0x0000_0013, Format.I, Shape.IMMEDIATE),
    SLTI(0x0000_2013, Format.I, Shape.IMMEDIATE),
    SLTIU(0x0000_3013, Format.I, Shape.IMMEDIATE),
    XORI(0x0000_4013, Format.I, Shape.IMMEDIATE),
    ORI(0x0000_6013, Format.I, Shape.IMMEDIATE),
    ANDI(0x0000_7013, Format.I, Shape.IMMEDIATE),
    SLLI(0x0000_1013, Format.SHIFT, Shape.IMMEDIATE),
    SRLI(0x0000_5013, Format.SHIFT, Shape.IMMEDIATE),
    SRAI(0x4000_5013, Format.SHIFT, Shape.IMMEDIATE),
    ADDIW(0x0000_001b, Format.I, Shape.IMMEDIATE),
    SLLIW(0x0000_101b, Format.SHIFT_W, Shape.IMMEDIATE),
    SRLIW(0x0000_501b, Format.SHIFT_W, Shape.IMMEDIATE),
    SRAIW(0x4000_501b, Format.SHIFT_W, Shape.IMMEDIATE),
    ADD(0x0000_0033, Format.R, Shape.REGISTER),
    SLL(0x0000_1033, Format.R, Shape.REGISTER),
    SLT(0x0000_2033, Format.R, Shape.REGISTER),
    SLTU(0x0000_3033, Format.R, Shape.REGISTER),
    XOR(0x0000_4033, Format.R, Shape.REGISTER),
    SRL(0x0000_5033, Format.R, Shape.REGISTER),
    OR(0x0000_6033, Format.R, Shape.REGISTER),
    AND(0x0000_7033, Format.R, Shape.REGISTER),
    SUB(0x4000_0033, Format.R, Shape.REGISTER),
    SRA(0x4000_5033, Format.R, Shape.REGISTER),
    ADDW(0x0000_003b, Format.R, Shape.REGISTER),
    SLLW(0x0000_103b, Format.R, Shape.REGISTER),
    SRLW(0x0000_503b, Format.R, Shape.REGISTER),
    SUBW(0x4000_003b, Format.R, Shape.REGISTER),
    SRAW(0x4000_503b, Format.R, Shape.REGISTER),
    FENCE_TSO(0x8330_000f, Format.NONE, Shape.FENCE),
    FENCE(0x0000_000f, Format.ACCESS_SETS, Shape.FENCE),
    FENCE_I(0x0000_100f, Format.SPARE, Shape.FENCE),

    // M
    MUL(0x0200_0033, Format.R, Shape.REGISTER),
    MULH(0x0200_1033, Format.R, Shape.REGISTER),
    MULHSU(0x0200_2033, Format.R, Shape.REGISTER),
    MULHU(0x0200_3033, Format.R, Shape.REGISTER),
    DIV(0x0200_4033, Format.R, Shape.REGISTER),
    DIVU(0x0200_5033, Format.R, Shape.REGISTER),
    REM(0x0200_6033, Format.R, Shape.REGISTER),
    REMU(0x0200_7033, Format.R, Shape.REGISTER),
    MULW(0x0200_003b, Format.R, Shape.REGISTER),
    DIVW(0x0200_403b, Format.R, Shape.REGISTER),
    DIVUW(0x0200_503b, Format.R, Shape.REGISTER),
    REMW(0x0200_603b, Format.R, Shape.REGISTER),
    REMUW(0x0200_703b, Format.R, Shape.REGISTER),

    // A
    LR_W(0x1000_202f, Format.RESERVE, Shape.ATOMIC),
    SC_W(0x1800_202f, Format.AMO, Shape.ATOMIC),
    AMOSWAP_W(0x0800_202f, Format.AMO, Shape.ATOMIC),
    AMOADD_W(0x0000_202f, Format.AMO, Shape.ATOMIC),
    AMOXOR_W(0x2000_202f, Format.AMO, Shape.ATOMIC),
    AMOAND_W(0x6000_202f, Format.AMO, Shape.ATOMIC),
    AMOOR_W(0x4000_202f, Format.AMO, Shape.ATOMIC),
    AMOMIN_W(0x8000_202f, Format.AMO, Shape.ATOMIC),
    AMOMAX_W(0xa000_202f, Format.AMO, Shape.ATOMIC),
    AMOMINU_W(0xc000_202f, Format.AMO, Shape.ATOMIC),
    AMOMAXU_W(0xe000_202f, Format.AMO, Shape.ATOMIC),
    LR_D(0x1000_302f, Format.RESERVE, Shape.ATOMIC),
    SC_D(0x1800_302f, Format.AMO, Shape.ATOMIC),
    AMOSWAP_D(0x0800_302f, Format.AMO, Shape.ATOMIC),
    AMOADD_D(0x0000_302f, Format.AMO, Shape.ATOMIC),
    AMOXOR_D(0x2000_302f, Format.AMO, Shape.ATOMIC),
    AMOAND_D(0x6000_302f, Format.AMO, Shape.ATOMIC),
    AMOOR_D(0x4000_302f, Format.AMO, Shape.ATOMIC),
    AMOMIN_D(0x8000_302f, Format.AMO, Shape.ATOMIC),
    AMOMAX_D(0xa000_302f, Format.AMO, Shape.ATOMIC),
    AMOMINU_D(0xc000_302f, Format.AMO, Shape.ATOMIC),
    AMOMAXU_D(0xe000_302f, Format.AMO, Shape.ATOMIC),

    // F
    FLW(0x0000_2007, Format.F_LOAD, Shape.FLOAT_LOAD),
    FSW(0x0000_2027, Format.F_STORE, Shape.FLOAT_STORE),
    FMADD_S(0x0000_0043, Format.F_FFF_RM, Shape.FLOAT),
    FMSUB_S(0x0000_0047, Format.F_FFF_RM, Shape.FLOAT),
    FNMSUB_S(0x0000_004b, Format.F_FFF_RM, Shape.FLOAT),
    FNMADD_S(0x0000_004f, Format.F_FFF_RM, Shape.FLOAT),
    FADD_S(0x0000_0053, Format.F_FF_RM, Shape.FLOAT),
    FSUB_S(0x0800_0053, Format.F_FF_RM, Shape.FLOAT),
    FMUL_S(0x1000_0053, Format.F_FF_RM, Shape.FLOAT),
    FDIV_S(0x1800_0053, Format.F_FF_RM, Shape.FLOAT),
    FSQRT_S(0x5800_0053, Format.F_F_RM, Shape.FLOAT),
    FSGNJ_S(0x2000_0053, Format.F_FF, Shape.FLOAT),
    FSGNJN_S(0x2000_1053, Format.F_FF, Shape.FLOAT),
    FSGNJX_S(0x2000_2053, Format.F_FF, Shape.FLOAT),
    FMIN_S(0x2800_0053, Format.F_FF, Shape.FLOAT),
    FMAX_S(0x2800_1053, Format.F_FF, Shape.FLOAT),
    FLE_S(0xa000_0053, Format.X_FF, Shape.FLOAT),
    FLT_S(0xa000_1053, Format.X_FF, Shape.FLOAT),
    FEQ_S(0xa000_2053, Format.X_FF, Shape.FLOAT),
    FMV_X_W(0xe000_0053, Format.X_F, Shape.FLOAT),
    FCLASS_S(0xe000_1053, Format.X_F, Shape.FLOAT),
    FMV_W_X(0xf000_0053, Format.F_X, Shape.FLOAT),
    FCVT_W_S(0xc000_0053, Format.X_F_RM, Shape.FLOAT),
    FCVT_WU_S(0xc010_0053, Format.X_F_RM, Shape.FLOAT),
    FCVT_L_S(0xc020_0053, Format.X_F_RM, Shape.FLOAT),
    FCVT_LU_S(0xc030_0053, Format.X_F_RM, Shape.FLOAT),
    FCVT_S_W(0xd000_0053, Format.F_X_RM, Shape.FLOAT),
    FCVT_S_WU(0xd010_0053, Format.F_X_RM, Shape.FLOAT),
    FCVT_S_L(0xd020_0053, Format.F_X_RM, Shape.FLOAT),
    FCVT_S_LU(0xd030_0053, Format.F_X_RM, Shape.FLOAT),

    // D
    FLD(0x0000_3007, Format.F_LOAD, Shape.FLOAT_LOAD),
    FSD(0x0000_3027, Format.F_STORE, Shape.FLOAT_STORE),
    FMADD_D(0x0200_0043, Format.F_FFF_RM, Shape.FLOAT),
    FMSUB_D(0x0200_0047, Format.F_FFF_RM, Shape.FLOAT),
    FNMSUB_D(0x0200_004b, Format.F_FFF_RM, Shape.FLOAT),
    FNMADD_D(0x0200_004f, Format.F_FFF_RM, Shape.FLOAT),
    FADD_D(0x0200_0053, Format.F_FF_RM, Shape.FLOAT),
    FSUB_D(0x0a00_0053, Format.F_FF_RM, Shape.FLOAT),
    FMUL_D(0x1200_0053, Format.F_FF_RM, Shape.FLOAT),
    FDIV_D(0x1a00_0053, Format.F_FF_RM, Shape.FLOAT),
    FSQRT_D(0x5a00_0053, Format.F_F_RM, Shape.FLOAT),
    FSGNJ_D(0x2200_0053, Format.F_FF, Shape.FLOAT),
    FSGNJN_D(0x2200_1053, Format.F_FF, Shape.FLOAT),
    FSGNJX_D(0x2200_2053, Format.F_FF, Shape.FLOAT),
    FMIN_D(0x2a00_0053, Format.F_FF, Shape.FLOAT),
    FMAX_D(0x2a00_1053, Format.F_FF, Shape.FLOAT),
    FLE_D(0xa200_0053, Format.X_FF, Shape.FLOAT),
    FLT_D(0xa200_1053, Format.X_FF, Shape.FLOAT),
    FEQ_D(0xa200_2053, Format.X_FF, Shape.FLOAT),
    FMV_X_D(0xe200_0053, Format.X_F, Shape.FLOAT),
    FCLASS_D(0xe200_1053, Format.X_F, Shape.FLOAT),
    FMV_D_X(0xf200_0053, Format.F_X, Shape.FLOAT),
    FCVT_W_D(0xc200_0053, Format.X_F_RM, Shape.FLOAT),
    FCVT_WU_D(0xc210_0053, Format.X_F_RM, Shape.FLOAT),
    FCVT_L_D(0xc220_0053, Format.X_F_RM, Shape.FLOAT),
    FCVT_LU_D(0xc230_0053, Format.X_F_RM, Shape.FLOAT),
    FCVT_D_W(0xd200_0053, Format.F_X_EXACT, Shape.FLOAT),
    FCVT_D_WU(0xd210_0053, Format.F_X_EXACT, Shape.FLOAT),
    FCVT_D_L(0xd220_0053, Format.F_X_RM, Shape.FLOAT),
    FCVT_D_LU(0xd230_0053, Format.F_X_RM, Shape.FLOAT),
    FCVT_S_D(0x4010_0053, Format.F_F_RM, Shape.FLOAT),
    FCVT_D_S(0x4200_0053, Format.F_F_EXACT, Shape.FLOAT),

    // Zicsr
    CSRRW(0x0000_1073, Format.CSR_R, Shape.CSR),
    CSRRS(0x0000_2073, Format.CSR_R, Shape.CSR),
    CSRRC(0x0000_3073, Format.CSR_R, Shape.CSR),
    CSRRWI(0x0000_5073, Format.CSR_I, Shape.CSR),
    CSRRSI(0x0000_6073, Format.CSR_I, Shape.CSR),
    CSRRCI(0x0000_7073, Format.CSR_I, Shape.CSR),

    // Traps and the privileged architecture
    ECALL(0x0000_0073, Format.NONE, Shape.SYSTEM),
    EBREAK(0x0010_0073, Format.NONE, Shape.SYSTEM),
    SRET(0x1020_0073, Format.NONE, Shape.SYSTEM),
    MRET(0x3020_0073, Format.NONE, Shape.SYSTEM),
    WFI(0x1050_0073, Format.NONE, Shape.SYSTEM),
    SFENCE_VMA(0x1200_0073, Format.SOURCES, Shape.SYSTEM),

    /** Calls the Java function registered at its address. It is the first encoding of the custom-0 opcode. */
    GATE(0x0000_000b, Format.NONE, Shape.SYSTEM),

    /** What every other bit pattern decodes to. */
    ILLEGAL(0xffff_ffff, Format.NONE, Shape.SYSTEM);

    final int match;
    final Format format;
    private final Shape shape;
    private final boolean writesFloat;
    private final boolean readsFloat;

    Op(int match, Format format, Shape shape) {
        this.match = match;
        this.format = format;
        this.shape = shape;
        writesFloat = format.operands.contains(Operand.FD);
        readsFloat = format.operands.contains(Operand.FS1);
    }

    public Shape shape() {
        return shape;
    }

    /** How many bytes a load, store or atomic touches: the low bits of {@code funct3} are the logarithm. */
    public int accessSize() {
        return 1 << (match >> 12 & 3);
    }

    /** Whether {@code rd} names a floating-point register. */
    public boolean writesFloat() {
        return writesFloat;
    }

    /** Whether {@code rs1} names a floating-point register. */
    public boolean readsFloat() {
        return readsFloat;
    }

    /** Whether an operation of shape {@link Shape#FLOAT} has double precision in its {@code fmt} field. */
    public boolean isDouble() {
        return (match >> 25 & 1) != 0;
    }

    /** Whether {@code rs1} is a value and not a register, as in {@code csrrwi}. */
    public boolean takesCsrImmediate() {
        return format == Format.CSR_I;
    }

    /** Whether the instruction has a rounding-mode field. */
    public boolean rounds() {
        return format.operands.contains(Operand.ROUNDING) || format.operands.contains(Operand.EXACT);
    }
}
