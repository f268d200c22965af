package dakotaraptor.vm.isa;

import java.util.ArrayList;
import java.util.List;

/** The spellings that the assembler and the disassembler share, and splitting without regular expressions. */
final class Text {
    /** By the value of the field; 5 and 6 are reserved. */
    static final List<String> ROUNDING_MODES = List.of("rne", "rtz", "rdn", "rup", "rmm", "unknown", "unknown", "dyn");

    static final List<String> ORDERINGS = List.of("", ".rl", ".aq", ".aqrl");

    /** What a fence orders, from the field's highest bit down. */
    static final String ACCESSES = "iorw";

    private Text() {}

    /** The trimmed pieces between separators that stand outside quotes. Blank text has none. */
    static List<String> split(String text, char separator) {
        List<String> pieces = new ArrayList<>();
        if (text.isBlank()) {
            return pieces;
        }
        int start = 0;
        for (int end = find(text, separator, 0); end >= 0; end = find(text, separator, start)) {
            pieces.add(text.substring(start, end).trim());
            start = end + 1;
        }
        pieces.add(text.substring(start).trim());
        return pieces;
    }

    /** Like {@link String#indexOf(int, int)}, but blind to strings and character constants. */
    static int find(String text, char wanted, int from) {
        char quote = 0;
        for (int i = from; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quote == 0 && c == wanted) {
                return i;
            } else if (quote == 0 && (c == '"' || c == '\'')) {
                quote = c;
            } else if (c == quote) {
                quote = 0;
            } else if (quote != 0 && c == '\\') {
                i++;
            }
        }
        return -1;
    }

    /** The character that a backslash and {@code letter} stand for. */
    static char unescape(char letter) {
        return switch (letter) {
            case 'n' -> '\n';
            case 'r' -> '\r';
            case 't' -> '\t';
            case '0' -> '\0';
            case '\\', '"', '\'' -> letter;
            default -> throw new IllegalArgumentException("unknown escape \\" + letter);
        };
    }

    static boolean isNamePart(char c) {
        return Character.isLetterOrDigit(c) || c == '_' || c == '.' || c == '$';
    }
}
