package dakotaraptor.vm.isa;

import dakotaraptor.vm.isa.Operand.Style;

/** Writes an instruction as {@code objdump -M no-aliases} does, with a space after the mnemonic. */
public final class Disassembler {
    private Disassembler() {}

    /** The text of the instruction in the low 16 or 32 of {@code bits}. Jump targets count from {@code pc}. */
    public static String disassemble(int bits, long pc) {
        Encoding encoding = Decoder.find(bits);
        if (!encoding.matches(bits) || bits == Op.ILLEGAL.match) {
            return Decoder.length(bits) == 2
                    ? ".2byte 0x" + Integer.toHexString(bits & 0xffff)
                    : ".4byte 0x" + Integer.toHexString(bits);
        }
        StringBuilder text = new StringBuilder(encoding.mnemonic());
        String separator = " ";
        boolean afterOffset = false;
        for (Operand operand : encoding.operands()) {
            String written = write(operand.style, operand.extract(bits), pc);
            if (operand.style == Style.ORDERING || (operand.style == Style.BASE && afterOffset)) {
                text.append(written);
            } else if (!written.isEmpty()) {
                text.append(separator).append(written);
                separator = ",";
            }
            afterOffset = operand.field == Operand.Field.IMM;
        }
        return text.toString();
    }

    private static String write(Style style, int value, long pc) {
        return switch (style) {
            case INTEGER -> Reg.name(value);
            case FLOAT -> Reg.floatName(value);
            case BASE -> "(" + Reg.name(value) + ")";
            case SIGNED, UNSIGNED -> Integer.toString(value);
            case HEX -> hex(value);
            case UPPER -> hex(value >>> 12);
            case TARGET -> hex(pc + value);
            case CSR -> {
                String name = Csr.name(value);
                yield name == null ? hex(value) : name;
            }
            case ROUNDING -> value == Instruction.DYNAMIC_ROUNDING ? "" : Text.ROUNDING_MODES.get(value);
            case EXACT -> value == 0 ? "" : Text.ROUNDING_MODES.get(value);
            case ORDERING -> Text.ORDERINGS.get(value);
            case ACCESSES -> accesses(value);
            case HIDDEN -> "";
        };
    }

    private static String accesses(int set) {
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < Text.ACCESSES.length(); i++) {
            if ((set & 8 >> i) != 0) {
                letters.append(Text.ACCESSES.charAt(i));
            }
        }
        return set == 0 ? "unknown" : letters.toString();
    }

    private static String hex(long value) {
        return "0x" + Long.toHexString(value);
    }
}
