package dakotaraptor.vm.isa;

/**
 * Evaluates a constant expression with the GNU assembler's precedence, which is not C's: {@code * / % << >>} bind
 * tightest, then {@code | & ^}, then {@code + -}.
 */
final class Expression {
    /** Gives the value of a name. */
    interface Scope {
        long valueOf(String name);
    }

    private static final String[] OPERATORS_BY_LEVEL = {"+-", "|&^", "*/%<>"};

    private final String text;
    private final Scope scope;
    private int position;

    private Expression(String text, Scope scope) {
        this.text = text;
        this.scope = scope;
    }

    static long evaluate(String text, Scope scope) {
        Expression expression = new Expression(text, scope);
        long value = expression.binary(0);
        if (expression.peek() != 0) {
            throw expression.malformed();
        }
        return value;
    }

    private long binary(int level) {
        if (level == OPERATORS_BY_LEVEL.length) {
            return unary();
        }
        long left = binary(level + 1);
        while (OPERATORS_BY_LEVEL[level].indexOf(peek()) >= 0) {
            char operator = text.charAt(position++);
            if (operator == '<' || operator == '>') {
                expect(operator);
            }
            left = apply(operator, left, binary(level + 1));
        }
        return left;
    }

    private static long apply(char operator, long left, long right) {
        if (right == 0 && (operator == '/' || operator == '%')) {
            throw new IllegalArgumentException("division by zero");
        }
        return switch (operator) {
            case '+' -> left + right;
            case '-' -> left - right;
            case '|' -> left | right;
            case '&' -> left & right;
            case '^' -> left ^ right;
            case '*' -> left * right;
            case '/' -> left / right;
            case '%' -> left % right;
            case '<' -> left << right;
            default -> left >>> right;
        };
    }

    private long unary() {
        char first = peek();
        if (Text.isNamePart(first)) {
            return word();
        }
        position++;
        return switch (first) {
            case '-' -> -unary();
            case '+' -> unary();
            case '~' -> ~unary();
            case '(' -> closedBy(')', binary(0));
            case '\'' -> closedBy('\'', character());
            default -> throw malformed();
        };
    }

    private char character() {
        if (position + 1 >= text.length()) {
            throw malformed();
        }
        char c = text.charAt(position++);
        return c == '\\' ? Text.unescape(text.charAt(position++)) : c;
    }

    private long word() {
        int start = position;
        while (position < text.length() && Text.isNamePart(text.charAt(position))) {
            position++;
        }
        String word = text.substring(start, position);
        try {
            if (word.startsWith("0x") || word.startsWith("0X")) {
                return Long.parseUnsignedLong(word.substring(2), 16);
            } else if (!Character.isDigit(word.charAt(0)) || word.endsWith("b") || word.endsWith("f")) {
                return scope.valueOf(word);
            } else if (word.startsWith("0b")) {
                return Long.parseUnsignedLong(word.substring(2), 2);
            }
            return Long.parseUnsignedLong(word, word.startsWith("0") ? 8 : 10);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("bad number " + word, e);
        }
    }

    private long closedBy(char closer, long value) {
        expect(closer);
        return value;
    }

    private void expect(char wanted) {
        if (peek() != wanted) {
            throw malformed();
        }
        position++;
    }

    /** The next character that is not a space, or 0 at the end. */
    private char peek() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
        return position < text.length() ? text.charAt(position) : 0;
    }

    private IllegalArgumentException malformed() {
        return new IllegalArgumentException("bad expression '" + text + "'");
    }
}
