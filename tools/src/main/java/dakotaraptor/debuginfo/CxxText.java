package dakotaraptor.debuginfo;

/** A mangled name, read from left to right. Reading past its end, or nesting too deep, is {@link Malformed}. */
final class CxxText {
    private static final int DEEPEST = 128;

    private final String text;
    private int at;
    private int depth;

    CxxText(String text) {
        this.text = text;
    }

    char peek() {
        return peekAt(0);
    }

    /** NUL past the end. */
    char peekAt(int ahead) {
        return at + ahead < text.length() ? text.charAt(at + ahead) : 0;
    }

    String peek(int count) {
        return text.substring(at, Math.min(at + count, text.length()));
    }

    /** Passes over {@code prefix} if it is next. */
    boolean accept(String prefix) {
        boolean found = text.startsWith(prefix, at);
        at += found ? prefix.length() : 0;
        return found;
    }

    void skip(int count) {
        Malformed.unless(count <= text.length() - at);
        at += count;
    }

    void skipAny(String letters) {
        while (letters.indexOf(peek()) >= 0) {
            at++;
        }
    }

    void skipPast(char last) {
        int found = text.indexOf(last, at);
        Malformed.unless(found >= 0);
        at = found + 1;
    }

    /** A length, and so many characters. */
    String identifier() {
        int length = 0;
        while (peek() >= '0' && peek() <= '9' && length <= text.length()) {
            length = 10 * length + text.charAt(at++) - '0';
        }
        Malformed.unless(length > 0);
        skip(length);
        return text.substring(at - length, at);
    }

    void descend() {
        Malformed.unless(++depth <= DEEPEST);
    }

    void ascend() {
        depth--;
    }
}
