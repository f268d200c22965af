package dakotaraptor.vm.isa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns bits into an {@link Instruction} by looking them up in {@link Op} and {@link Compressed}. */
public final class Decoder {
    /** Every row of both tables, in order of precedence. */
    static final List<Encoding> ENCODINGS = encodings();

    private static final Encoding ILLEGAL = Encoding.of("ILLEGAL", Op.ILLEGAL, Op.ILLEGAL.match, 0, List.of());
    private static final int GROUP_COUNT = 128;
    private static final Encoding[][] GROUPS = groups();

    private Decoder() {}

    /** The length in bytes, 2 or 4, of the instruction whose first 16 bits are the low ones of {@code bits}. */
    public static int length(int bits) {
        return (bits & 3) == 3 ? 4 : 2;
    }

    /** Decodes any bits; those that mean nothing give {@link Op#ILLEGAL}. Bits past the instruction are ignored. */
    public static Instruction decode(int bits) {
        Encoding encoding = find(bits);
        int rd = 0;
        int rs1 = 0;
        int rs2 = 0;
        int rs3 = 0;
        int imm = 0;
        int mode = 0;
        List<Operand> operands = encoding.operands();
        for (int i = 0; i < operands.size(); i++) {
            Operand operand = operands.get(i);
            int value = operand.extract(bits);
            switch (operand.field) {
                case RD -> rd = value;
                case RS1 -> rs1 = value;
                case RD_RS1 -> {
                    rd = value;
                    rs1 = value;
                }
                case RS2 -> rs2 = value;
                case RS3 -> rs3 = value;
                case IMM -> imm = value;
                case MODE -> mode = value;
                case NONE -> {}
            }
        }
        return new Instruction(encoding.op(), rd, rs1, rs2, rs3, imm, mode, length(bits) == 2 ? bits & 0xffff : bits);
    }

    static Encoding find(int bits) {
        for (Encoding encoding : GROUPS[group(bits)]) {
            if (encoding.matches(bits)) {
                return encoding;
            }
        }
        return ILLEGAL;
    }

    /** The major opcode, or a compressed form's quadrant and {@code funct3}: bits that every row fixes. */
    private static int group(int bits) {
        return length(bits) == 4 ? bits & 0x7f : (bits >> 13 & 7) << 2 | (bits & 3);
    }

    private static List<Encoding> encodings() {
        List<Encoding> all = new ArrayList<>();
        for (Op op : Op.values()) {
            if (op != Op.ILLEGAL) {
                all.add(Encoding.of(op.name(), op, op.match, 0, op.format.operands));
            }
        }
        for (Compressed form : Compressed.values()) {
            all.add(form.encoding);
        }
        return List.copyOf(all);
    }

    private static Encoding[][] groups() {
        Encoding[][] groups = new Encoding[GROUP_COUNT][0];
        for (Encoding encoding : ENCODINGS) {
            int group = group(encoding.match());
            groups[group] = Arrays.copyOf(groups[group], groups[group].length + 1);
            groups[group][groups[group].length - 1] = encoding;
        }
        return groups;
    }
}
