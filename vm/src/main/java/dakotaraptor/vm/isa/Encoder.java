package dakotaraptor.vm.isa;

import dakotaraptor.vm.isa.Operand.Style;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns the mnemonic and operands of one real instruction into bits, by reading its row of the table backwards. */
final class Encoder {
    private final Map<String, Encoding> byMnemonic = new HashMap<>();
    private final Map<String, Integer> csrNumbers = new HashMap<>();
    private final Expression.Scope scope;

    Encoder(Expression.Scope scope) {
        this.scope = scope;
        for (Encoding encoding : Decoder.ENCODINGS) {
            byMnemonic.put(encoding.mnemonic(), encoding);
        }
    }

    int encode(String mnemonic, List<String> operands, long pc) {
        int dot = mnemonic.lastIndexOf('.');
        int ordering = dot < 0 ? 0 : Math.max(0, Text.ORDERINGS.indexOf(mnemonic.substring(dot)));
        Encoding encoding = byMnemonic.get(ordering == 0 ? mnemonic : mnemonic.substring(0, dot));
        if (encoding == null || (ordering != 0 && encoding.op().shape() != Shape.ATOMIC)) {
            throw new IllegalArgumentException("unknown instruction " + mnemonic);
        }
        List<String> words = separateBase(encoding, operands);
        int bits = encoding.match();
        int next = 0;
        for (Operand operand : encoding.operands()) {
            if (operand.style == Style.ORDERING) {
                bits |= operand.insert(ordering);
            } else if (next < words.size() && operand.style != Style.HIDDEN) {
                bits |= field(operand, words.get(next++), pc);
            } else if (operand.style == Style.ROUNDING) {
                bits |= operand.insert(Instruction.DYNAMIC_ROUNDING);
            } else if (operand.style != Style.EXACT && operand.style != Style.HIDDEN) {
                throw new IllegalArgumentException("too few operands");
            }
        }
        if (next < words.size()) {
            throw new IllegalArgumentException("too many operands");
        } else if (Decoder.find(bits).op() != encoding.op() || !encoding.matches(bits)) {
            throw new IllegalArgumentException("these operands are reserved");
        }
        return bits;
    }

    /** Makes {@code 8(sp)} two words, or one where the instruction takes no offset. */
    private static List<String> separateBase(Encoding encoding, List<String> operands) {
        List<Operand> wanted = encoding.operands();
        if (wanted.isEmpty() || wanted.get(wanted.size() - 1).style != Style.BASE || operands.isEmpty()) {
            return operands;
        }
        List<String> words = new ArrayList<>(operands);
        String last = words.remove(words.size() - 1);
        int open = last.lastIndexOf('(');
        if (open < 0 || !last.endsWith(")")) {
            throw new IllegalArgumentException("expected offset(register), found " + last);
        }
        String offset = open == 0 ? "0" : last.substring(0, open);
        if (encoding.op().shape() != Shape.ATOMIC || !offset.equals("0")) {
            words.add(offset);
        }
        words.add(last.substring(open + 1, last.length() - 1).trim());
        return words;
    }

    private int field(Operand operand, String word, long pc) {
        long value = switch (operand.style) {
            case INTEGER, BASE -> known(Reg.number(word), "an integer register", word);
            case FLOAT -> known(Reg.floatNumber(word), "a floating-point register", word);
            case ROUNDING, EXACT -> known(Text.ROUNDING_MODES.indexOf(word), "a rounding mode", word);
            case ACCESSES -> accesses(word);
            case CSR -> csr(word);
            case TARGET -> Expression.evaluate(word, scope) - pc;
            case UPPER -> {
                long upper = Expression.evaluate(word, scope);
                yield upper >>> 20 == 0 ? (int) (upper << 12) : Long.MAX_VALUE;
            }
            default -> Expression.evaluate(word, scope);
        };
        int bits = operand.insert((int) value);
        if (operand.extract(bits) != value) {
            throw new IllegalArgumentException(word + " is out of range");
        }
        return bits;
    }

    private long csr(String word) {
        Integer number = csrNumbers.get(word);
        if (number == null) {
            number = Csr.number(word);
            csrNumbers.put(word, number);
        }
        return number >= 0 ? number : Expression.evaluate(word, scope);
    }

    private static int accesses(String word) {
        int set = 0;
        for (int i = 0; i < word.length(); i++) {
            set |= 8 >> known(Text.ACCESSES.indexOf(word.charAt(i)), "letters out of iorw", word);
        }
        return set;
    }

    private static int known(int number, String expected, String word) {
        if (number < 0) {
            throw new IllegalArgumentException("expected " + expected + ", found " + word);
        }
        return number;
    }
}
