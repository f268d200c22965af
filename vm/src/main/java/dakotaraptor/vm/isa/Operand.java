package dakotaraptor.vm.isa;

/**
 * One operand of an encoding: which field of an {@link Instruction} it fills, how it is written in assembly, and where
 * its bits lie.
 *
 * <p>Bits are given as the manual draws them. {@code "31=12,10:5 11=4:1,11"} says that from bit 31 downwards the
 * instruction holds bits 12 and 10 to 5 of the value, and from bit 11 downwards bits 4 to 1 and 11.
 */
enum Operand {
    RD(Field.RD, Style.INTEGER, "11=4:0"),
    RS1(Field.RS1, Style.INTEGER, "19=4:0"),
    RS2(Field.RS2, Style.INTEGER, "24=4:0"),
    FD(Field.RD, Style.FLOAT, "11=4:0"),
    FS1(Field.RS1, Style.FLOAT, "19=4:0"),
    FS2(Field.RS2, Style.FLOAT, "24=4:0"),
    FS3(Field.RS3, Style.FLOAT, "31=4:0"),
    BASE(Field.RS1, Style.BASE, "19=4:0"),
    IMM_I(Field.IMM, Style.SIGNED, "31=11:0"),
    IMM_S(Field.IMM, Style.SIGNED, "31=11:5 11=4:0"),
    IMM_B(Field.IMM, Style.TARGET, "31=12,10:5 11=4:1,11"),
    IMM_U(Field.IMM, Style.UPPER, "31=31:12"),
    IMM_J(Field.IMM, Style.TARGET, "31=20,10:1,11,19:12"),
    SHAMT(Field.IMM, Style.HEX, "25=5:0"),
    SHAMT_W(Field.IMM, Style.HEX, "24=4:0"),
    CSR(Field.IMM, Style.CSR, "31=11:0"),
    CSR_IMM(Field.RS1, Style.UNSIGNED, "19=4:0"),
    ROUNDING(Field.MODE, Style.ROUNDING, "14=2:0"),
    /** The rounding field of a conversion that never rounds. */
    EXACT(Field.MODE, Style.EXACT, "14=2:0"),
    ORDERING(Field.MODE, Style.ORDERING, "26=1:0"),
    PREDECESSORS(Field.NONE, Style.ACCESSES, "27=3:0"),
    SUCCESSORS(Field.NONE, Style.ACCESSES, "23=3:0"),
    /** Bits that the fences keep for future use, and that a hart must ignore. */
    FENCE_SPARE(Field.NONE, Style.HIDDEN, "31=13:10 19=9:5 11=4:0"),
    FENCE_I_SPARE(Field.NONE, Style.HIDDEN, "31=21:5 11=4:0"),

    // Compressed forms. A name ending in 3 is a three-bit field, which reaches registers 8 to 15.
    C_RD_RS1(Field.RD_RS1, Style.INTEGER, "11=4:0"),
    C_RS1(Field.RS1, Style.INTEGER, "11=4:0"),
    C_RS2(Field.RS2, Style.INTEGER, "6=4:0"),
    C_FS2(Field.RS2, Style.FLOAT, "6=4:0"),
    C_RD3(Field.RD, Style.INTEGER, "4=2:0", Reg.S0),
    C_FD3(Field.RD, Style.FLOAT, "4=2:0", Reg.S0),
    C_RS1_3(Field.RS1, Style.INTEGER, "9=2:0", Reg.S0),
    C_RS2_3(Field.RS2, Style.INTEGER, "4=2:0", Reg.S0),
    C_FS2_3(Field.RS2, Style.FLOAT, "4=2:0", Reg.S0),
    C_RD_RS1_3(Field.RD_RS1, Style.INTEGER, "9=2:0", Reg.S0),
    C_BASE3(Field.RS1, Style.BASE, "9=2:0", Reg.S0),
    C_BASE_SP(Field.RS1, Style.BASE, "", Reg.SP),
    C_RS1_SP(Field.RS1, Style.INTEGER, "", Reg.SP),
    C_RD_RS1_SP(Field.RD_RS1, Style.INTEGER, "", Reg.SP),
    C_LINK(Field.RD, Style.HIDDEN, "", Reg.RA),
    C_IMM(Field.IMM, Style.SIGNED, "12=5 6=4:0"),
    C_SHAMT(Field.IMM, Style.HEX, "12=5 6=4:0"),
    C_UPPER(Field.IMM, Style.UPPER, "12=17 6=16:12"),
    C_IMM_4SPN(Field.IMM, Style.UNSIGNED, "12=5:4,9:6,2,3"),
    C_IMM_16SP(Field.IMM, Style.SIGNED, "12=9 6=4,6,8:7,5"),
    C_WORD(Field.IMM, Style.UNSIGNED, "12=5:3 6=2,6"),
    C_DOUBLE(Field.IMM, Style.UNSIGNED, "12=5:3 6=7:6"),
    C_LOAD_WORD_SP(Field.IMM, Style.UNSIGNED, "12=5 6=4:2,7:6"),
    C_LOAD_DOUBLE_SP(Field.IMM, Style.UNSIGNED, "12=5 6=4:3,8:6"),
    C_STORE_WORD_SP(Field.IMM, Style.UNSIGNED, "12=5:2,7:6"),
    C_STORE_DOUBLE_SP(Field.IMM, Style.UNSIGNED, "12=5:3,8:6"),
    C_BRANCH(Field.IMM, Style.TARGET, "12=8,4:3 6=7:6,2:1,5"),
    C_JUMP(Field.IMM, Style.TARGET, "12=11,4,9:8,10,6,7,3:1,5");

    /** The part of an {@link Instruction} that an operand fills. */
    enum Field {
        RD,
        RS1,
        RD_RS1,
        RS2,
        RS3,
        IMM,
        MODE,
        NONE
    }

    /** How an operand is written. */
    enum Style {
        INTEGER,
        FLOAT,
        /** A register in parentheses, after the offset if there is one. */
        BASE,
        SIGNED,
        UNSIGNED,
        HEX,
        /** Bits 31 to 12 of the value. */
        UPPER,
        /** An address, encoded as its distance from the instruction. */
        TARGET,
        CSR,
        /** A rounding mode, left out when it is dynamic. */
        ROUNDING,
        /** A rounding mode, left out when it is to nearest. */
        EXACT,
        /** A suffix to the mnemonic, such as {@code .aq}. */
        ORDERING,
        /** Letters out of {@code iorw}. */
        ACCESSES,
        HIDDEN
    }

    final Field field;
    final Style style;
    private final int bias;

    /** For each bit of the instruction, the bit of the value that it holds. Only those in {@link #mask} count. */
    @SuppressWarnings("ImmutableEnumChecker") // Only the constructor writes it.
    private final byte[] valueBit = new byte[Integer.SIZE];

    private final int mask;
    private final int signShift;

    Operand(Field field, Style style, String layout) {
        this(field, style, layout, 0);
    }

    Operand(Field field, Style style, String layout, int bias) {
        this.field = field;
        this.style = style;
        this.bias = bias;
        int used = 0;
        int top = 0;
        for (String run : Text.split(layout, ' ')) {
            int position = Integer.parseInt(run.substring(0, run.indexOf('=')));
            for (String range : Text.split(run.substring(run.indexOf('=') + 1), ',')) {
                int colon = range.indexOf(':');
                int low = Integer.parseInt(range.substring(colon + 1));
                int high = colon < 0 ? low : Integer.parseInt(range.substring(0, colon));
                top = Math.max(top, high);
                for (int bit = high; bit >= low; bit--, position--) {
                    valueBit[position] = (byte) bit;
                    used |= 1 << position;
                }
            }
        }
        mask = used;
        boolean signed = style == Style.SIGNED || style == Style.TARGET || style == Style.UPPER;
        signShift = signed ? Integer.SIZE - 1 - top : 0;
    }

    /** The bits of an instruction that this operand takes. */
    int mask() {
        return mask;
    }

    int extract(int bits) {
        int value = 0;
        for (int rest = bits & mask; rest != 0; rest &= rest - 1) {
            value |= 1 << valueBit[Integer.numberOfTrailingZeros(rest)];
        }
        return (value << signShift >> signShift) + bias;
    }

    /** The bits that encode {@code value}. It fits if {@link #extract} gives it back. */
    int insert(int value) {
        int bits = 0;
        for (int rest = mask; rest != 0; rest &= rest - 1) {
            int position = Integer.numberOfTrailingZeros(rest);
            bits |= ((value - bias) >> valueBit[position] & 1) << position;
        }
        return bits;
    }
}
