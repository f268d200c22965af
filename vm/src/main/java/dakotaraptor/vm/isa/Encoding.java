package dakotaraptor.vm.isa;

import java.util.List;
import java.util.Locale;

/**
 * One row of the instruction table, full-size or compressed. Every bit that no operand takes is fixed.
 *
 * @param nonZero the bits of an operand that must not all be zero, or 0 if there is no such rule
 */
record Encoding(String name, Op op, int match, int mask, int nonZero, List<Operand> operands) {
    static Encoding of(String name, Op op, int match, int nonZero, List<Operand> operands) {
        int mask = Decoder.length(match) == 2 ? 0xffff : -1;
        for (Operand operand : operands) {
            mask &= ~operand.mask();
        }
        return new Encoding(name, op, match, mask, nonZero, operands);
    }

    String mnemonic() {
        return name.toLowerCase(Locale.ROOT).replace('_', '.');
    }

    boolean matches(int bits) {
        return (bits & mask) == match && (nonZero == 0 || (bits & nonZero) != 0);
    }
}
