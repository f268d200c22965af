package dakotaraptor.vm.elf;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Turns the name that Rust gives the linker back into the one in the source: {@code _ZN5adder1A17h7002295589c590a0E}
 * is {@code adder::A}. It knows the "legacy" scheme, which the book's compiler uses. Any other name is left as it is.
 */
final class RustName {
    private static final String PREFIX = "_ZN";

    /** The last part is an {@code h} and 16 digits, which is what tells these names from those of C++. */
    private static final int HASH_LENGTH = 17;

    private static final Map<String, String> ESCAPES =
            Map.of("SP", "@", "BP", "*", "RF", "&", "LT", "<", "GT", ">", "LP", "(", "RP", ")", "C", ",");

    private RustName() {}

    /** The result is printable ASCII if {@code name} is. What the optimiser appends, such as {@code .0}, stays. */
    static String demangle(String name) {
        if (!name.startsWith(PREFIX)) {
            return name;
        }
        List<String> parts = new ArrayList<>();
        int at = PREFIX.length();
        while (isDigitAt(name, at)) {
            int length = 0;
            while (isDigitAt(name, at) && length < name.length()) {
                length = 10 * length + name.charAt(at++) - '0';
            }
            if (length > name.length() - at) {
                return name;
            }
            parts.add(unescape(name.substring(at, at + length)));
            at += length;
        }
        if (parts.size() < 2 || !isHash(parts.remove(parts.size() - 1)) || !name.startsWith("E", at)) {
            return name;
        }
        return String.join("::", parts) + name.substring(at + 1);
    }

    private static boolean isDigitAt(String name, int index) {
        return index < name.length() && Character.isDigit(name.charAt(index));
    }

    private static boolean isHash(String part) {
        return part.length() == HASH_LENGTH && part.startsWith("h");
    }

    /** Punctuation stands between dollar signs, and a part that would begin with one has an underscore before it. */
    private static String unescape(String part) {
        String[] pieces = part.substring(part.startsWith("_$") ? 1 : 0).split("\\$", -1);
        for (int i = 0; i < pieces.length; i++) {
            pieces[i] = i % 2 == 0 ? pieces[i].replace("..", "::") : punctuation(pieces[i]);
        }
        return String.join("", pieces);
    }

    /** An escape is one of a few words, or a {@code u} and a character's code in hexadecimal. */
    private static String punctuation(String escape) {
        if (escape.length() == 3 && escape.startsWith("u")) {
            int code = Character.digit(escape.charAt(1), 16) << 4 | Character.digit(escape.charAt(2), 16);
            return code >= ' ' && code <= '~' ? Character.toString(code) : "?";
        }
        return ESCAPES.getOrDefault(escape, "?");
    }
}
