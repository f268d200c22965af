package dakotaraptor.vm.isa;

import java.util.List;

/**
 * The C extension: each form's fixed bits, the operation it expands to, the operand that may not be zero, and its
 * operands. Registers that a form does not name are {@code zero}. Where two rows match the earlier one wins.
 */
enum Compressed {
    C_ADDI4SPN(0x0000, Op.ADDI, Operand.C_IMM_4SPN.mask(), Operand.C_RD3, Operand.C_RS1_SP, Operand.C_IMM_4SPN),
    C_FLD(0x2000, Op.FLD, 0, Operand.C_FD3, Operand.C_DOUBLE, Operand.C_BASE3),
    C_LW(0x4000, Op.LW, 0, Operand.C_RD3, Operand.C_WORD, Operand.C_BASE3),
    C_LD(0x6000, Op.LD, 0, Operand.C_RD3, Operand.C_DOUBLE, Operand.C_BASE3),
    C_FSD(0xa000, Op.FSD, 0, Operand.C_FS2_3, Operand.C_DOUBLE, Operand.C_BASE3),
    C_SW(0xc000, Op.SW, 0, Operand.C_RS2_3, Operand.C_WORD, Operand.C_BASE3),
    C_SD(0xe000, Op.SD, 0, Operand.C_RS2_3, Operand.C_DOUBLE, Operand.C_BASE3),
    C_ADDI(0x0001, Op.ADDI, 0, Operand.C_RD_RS1, Operand.C_IMM),
    C_ADDIW(0x2001, Op.ADDIW, Operand.C_RD_RS1.mask(), Operand.C_RD_RS1, Operand.C_IMM),
    C_LI(0x4001, Op.ADDI, 0, Operand.RD, Operand.C_IMM),
    C_ADDI16SP(0x6101, Op.ADDI, Operand.C_IMM_16SP.mask(), Operand.C_RD_RS1_SP, Operand.C_IMM_16SP),
    C_LUI(0x6001, Op.LUI, Operand.C_UPPER.mask(), Operand.RD, Operand.C_UPPER),
    C_SRLI64(0x8001, Op.SRLI, 0, Operand.C_RD_RS1_3),
    C_SRLI(0x8001, Op.SRLI, 0, Operand.C_RD_RS1_3, Operand.C_SHAMT),
    C_SRAI64(0x8401, Op.SRAI, 0, Operand.C_RD_RS1_3),
    C_SRAI(0x8401, Op.SRAI, 0, Operand.C_RD_RS1_3, Operand.C_SHAMT),
    C_ANDI(0x8801, Op.ANDI, 0, Operand.C_RD_RS1_3, Operand.C_IMM),
    C_SUB(0x8c01, Op.SUB, 0, Operand.C_RD_RS1_3, Operand.C_RS2_3),
    C_XOR(0x8c21, Op.XOR, 0, Operand.C_RD_RS1_3, Operand.C_RS2_3),
    C_OR(0x8c41, Op.OR, 0, Operand.C_RD_RS1_3, Operand.C_RS2_3),
    C_AND(0x8c61, Op.AND, 0, Operand.C_RD_RS1_3, Operand.C_RS2_3),
    C_SUBW(0x9c01, Op.SUBW, 0, Operand.C_RD_RS1_3, Operand.C_RS2_3),
    C_ADDW(0x9c21, Op.ADDW, 0, Operand.C_RD_RS1_3, Operand.C_RS2_3),
    C_J(0xa001, Op.JAL, 0, Operand.C_JUMP),
    C_BEQZ(0xc001, Op.BEQ, 0, Operand.C_RS1_3, Operand.C_BRANCH),
    C_BNEZ(0xe001, Op.BNE, 0, Operand.C_RS1_3, Operand.C_BRANCH),
    C_SLLI64(0x0002, Op.SLLI, 0, Operand.C_RD_RS1),
    C_SLLI(0x0002, Op.SLLI, 0, Operand.C_RD_RS1, Operand.C_SHAMT),
    C_FLDSP(0x2002, Op.FLD, 0, Operand.FD, Operand.C_LOAD_DOUBLE_SP, Operand.C_BASE_SP),
    C_LWSP(0x4002, Op.LW, Operand.RD.mask(), Operand.RD, Operand.C_LOAD_WORD_SP, Operand.C_BASE_SP),
    C_LDSP(0x6002, Op.LD, Operand.RD.mask(), Operand.RD, Operand.C_LOAD_DOUBLE_SP, Operand.C_BASE_SP),
    C_JR(0x8002, Op.JALR, Operand.C_RS1.mask(), Operand.C_RS1),
    C_MV(0x8002, Op.ADD, Operand.C_RS2.mask(), Operand.RD, Operand.C_RS2),
    C_EBREAK(0x9002, Op.EBREAK, 0),
    C_JALR(0x9002, Op.JALR, Operand.C_RS1.mask(), Operand.C_LINK, Operand.C_RS1),
    C_ADD(0x9002, Op.ADD, Operand.C_RS2.mask(), Operand.C_RD_RS1, Operand.C_RS2),
    C_FSDSP(0xa002, Op.FSD, 0, Operand.C_FS2, Operand.C_STORE_DOUBLE_SP, Operand.C_BASE_SP),
    C_SWSP(0xc002, Op.SW, 0, Operand.C_RS2, Operand.C_STORE_WORD_SP, Operand.C_BASE_SP),
    C_SDSP(0xe002, Op.SD, 0, Operand.C_RS2, Operand.C_STORE_DOUBLE_SP, Operand.C_BASE_SP),
    C_UNIMP(0x0000, Op.ILLEGAL, 0);

    @SuppressWarnings("ImmutableEnumChecker") // A record of values and an immutable list.
    final Encoding encoding;

    Compressed(int match, Op op, int nonZero, Operand... operands) {
        encoding = Encoding.of(name(), op, match, nonZero, List.of(operands));
    }
}
