package dakotaraptor.debuginfo;

import java.util.function.Supplier;

/**
 * Reads Rust's v0 mangling, as RFC 2603 gives it, into a plain path such as {@code adder::worker}. Generic arguments
 * are left out, and a method goes by its type and not by its trait.
 */
final class RustName {
    private static final String PREFIX = "_R";
    /** Back-references could otherwise make a short name take for ever. */
    private static final int MOST_STEPS = 1000;

    private final String text;
    private int at;
    private int steps;

    private RustName(String text) {
        this.text = text;
    }

    /** Any other name comes back as it is. */
    static String demangle(String symbol) {
        return symbol.startsWith(PREFIX)
                ? Malformed.orElse(new RustName(symbol.substring(PREFIX.length()))::path, symbol)
                : symbol;
    }

    private String path() {
        char tag = next();
        return switch (tag) {
            case 'C' -> identifier();
            case 'N' -> {
                char namespace = next();
                String outer = path();
                String name = identifier();
                yield namespace == 'C' ? outer + "::closure" : name.isEmpty() ? outer : outer + "::" + name;
            }
            case 'M', 'X', 'Y' -> implementation(tag);
            case 'I' -> {
                String generic = path();
                while (!takes('E')) {
                    argument();
                }
                yield generic;
            }
            default -> {
                Malformed.unless(tag == 'B');
                yield earlier(this::path);
            }
        };
    }

    /** A type with no name of its own goes by the place that implements the method. */
    private String implementation(char tag) {
        String place = "";
        if (tag != 'Y') {
            skipNumberAfter('s');
            place = path();
        }
        String type = type();
        String trait = tag == 'M' ? "" : path();
        return !type.isEmpty() ? type : place.isEmpty() ? trait : place;
    }

    private void argument() {
        if (takes('K')) {
            constant();
        } else if (!skipNumberAfter('L')) {
            type();
        }
    }

    /** Gives nothing for a type that is no path. */
    private String type() {
        char tag = next();
        switch (tag) {
            case 'B' -> {
                return earlier(this::type);
            }
            case 'C', 'N', 'M', 'X', 'Y', 'I' -> {
                at--;
                return path();
            }
            case 'A' -> {
                type();
                constant();
            }
            case 'R', 'Q', 'P', 'O', 'S' -> {
                skipNumberAfter('L');
                type();
            }
            case 'T' -> types();
            case 'F' -> function();
            case 'D' -> traits();
            default -> Malformed.unless(Character.isLowerCase(tag));
        }
        return "";
    }

    private void types() {
        while (!takes('E')) {
            type();
        }
    }

    private void function() {
        skipNumberAfter('G');
        takes('U');
        if (takes('K') && !takes('C')) {
            identifier();
        }
        types();
        type();
    }

    private void traits() {
        skipNumberAfter('G');
        while (!takes('E')) {
            path();
            while (takes('p')) {
                identifier();
                type();
            }
        }
        skipNumberAfter('L');
    }

    private void constant() {
        if (!takes('p') && !skipNumberAfter('B')) {
            type();
            number();
        }
    }

    private String identifier() {
        skipNumberAfter('s');
        takes('u');
        int length = 0;
        while (at < text.length() && Character.isDigit(text.charAt(at)) && length < text.length()) {
            length = length * 10 + next() - '0';
            if (length == 0) {
                break;
            }
        }
        takes('_');
        Malformed.unless(length <= text.length() - at);
        at += length;
        return text.substring(at - length, at);
    }

    private String earlier(Supplier<String> reader) {
        long target = number();
        Malformed.unless(target >= 0 && target < at);
        int after = at;
        at = (int) target;
        String read = reader.get();
        at = after;
        return read;
    }

    private boolean skipNumberAfter(char tag) {
        boolean present = takes(tag);
        if (present) {
            number();
        }
        return present;
    }

    /** In base 62, less one, and ended by an underscore. */
    private long number() {
        if (takes('_')) {
            return 0;
        }
        long value = 0;
        for (char digit = next(); digit != '_'; digit = next()) {
            value = value * 62 + Character.digit(digit, 36) + (Character.isUpperCase(digit) ? 26 : 0);
        }
        return value + 1;
    }

    private boolean takes(char wanted) {
        boolean present = at < text.length() && text.charAt(at) == wanted;
        at += present ? 1 : 0;
        return present;
    }

    private char next() {
        Malformed.unless(at < text.length() && steps++ < MOST_STEPS);
        return text.charAt(at++);
    }
}
