package dakotaraptor.debuginfo;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Turns the name that C++ gives the linker back into the one that a person would say: {@code _ZN4bank5QueueIiE4pushEi}
 * is {@code bank::Queue::push}. Parameters and the arguments of templates are left out, as they would fill a report.
 * The grammar is that of the Itanium C++ ABI, section 5.1; {@link CxxTypes} passes over the parts that are not shown.
 */
final class CxxName {
    static final String LAMBDA = "lambda";

    private static final Map<Character, String> ABBREVIATIONS = Map.of(
            't', "std",
            'a', "std::allocator",
            'b', "std::basic_string",
            's', "std::basic_string",
            'i', "std::basic_istream",
            'o', "std::basic_ostream",
            'd', "std::basic_iostream");

    private static final Map<String, String> TABLES =
            Map.of("TV", "vtable for ", "TT", "VTT for ", "TI", "typeinfo for ", "TS", "typeinfo name for ");

    private static final Map<String, String> HELPERS =
            Map.of("GV", "guard variable for ", "TH", "TLS init function for ", "TW", "TLS wrapper function for ");

    private final CxxText in;
    private final CxxTypes types;

    private CxxName(String mangled) {
        in = new CxxText(mangled);
        types = new CxxTypes(in, this::name, this::encoding);
    }

    /** A name that is not C++'s, or is beyond us, stays as it is. */
    static String demangle(String name) {
        return name.startsWith("_Z") ? Malformed.orElse(() -> new CxxName(name.substring(2)).symbol(), name) : name;
    }

    /** Makes {@code push} of {@code push<int>}, as debug information has it, and leaves {@code operator<} alone. */
    static String withoutTemplates(String name) {
        if (!name.endsWith(">") || name.startsWith("<")) {
            return name.startsWith("<lambda") ? "" : name;
        }
        int depth = 0;
        for (int i = name.length() - 1; i > 0; i--) {
            depth += name.charAt(i) == '>' ? 1 : name.charAt(i) == '<' ? -1 : 0;
            if (depth == 0) {
                return name.equals("operator<=>") ? name : name.substring(0, i).strip();
            }
        }
        return name;
    }

    /** Whether it is a namespace that programs do not spell out. */
    static boolean isUnspoken(String namespace) {
        return namespace.startsWith("_GLOBAL__N")
                || namespace.equals("__cxx11")
                || namespace.equals("_V2")
                || namespace.equals("__1");
    }

    private String symbol() {
        String special = in.peek(2);
        if (TABLES.containsKey(special) || HELPERS.containsKey(special)) {
            in.skip(2);
            return TABLES.getOrDefault(special, HELPERS.getOrDefault(special, "")) + name();
        } else if (in.accept("Th") || in.accept("Tv")) {
            in.skipPast('_');
            if (special.equals("Tv")) {
                in.skipPast('_');
            }
            return (special.equals("Th") ? "non-virtual" : "virtual") + " thunk to " + name();
        }
        return in.accept("GTt") ? "transaction clone for " + name() : name();
    }

    /** A name, and for a function its parameters, up to the {@code E} that closes them. */
    private String encoding() {
        String name = name();
        types.skipTypes();
        return name;
    }

    private String name() {
        in.descend();
        List<String> parts = new ArrayList<>();
        if (in.accept("N")) {
            in.skipAny("rVKRO");
            while (!in.accept("E")) {
                addPart(parts);
            }
        } else if (in.accept("Z")) {
            parts.add(encoding());
            parts.add(localName());
        } else {
            if (in.accept("St")) {
                parts.add("std");
            }
            addPart(parts);
            types.skipArguments();
        }
        in.ascend();
        parts.removeIf(CxxName::isUnspoken);
        return String.join("::", parts).replace(LAMBDA + "::operator()", LAMBDA);
    }

    /** What is declared inside a function, and the number that tells it from others of its name. */
    private String localName() {
        if (in.accept("d")) {
            in.skipPast('_');
        }
        String name = in.accept("s") ? "string literal" : name();
        if (in.accept("__")) {
            in.skipPast('_');
        } else if (in.peek() == '_' && Character.isDigit(in.peekAt(1))) {
            in.skip(2);
        }
        return name;
    }

    private void addPart(List<String> parts) {
        char next = in.peek();
        if (next == 'I') {
            types.skipArguments();
        } else if (next == 'S' && ABBREVIATIONS.containsKey(in.peekAt(1))) {
            parts.addAll(List.of(ABBREVIATIONS.getOrDefault(in.peekAt(1), "").split("::")));
            in.skip(2);
        } else if (next == 'S' || next == 'T') {
            in.skipPast('_'); // It repeats an earlier part, which only the types that are not shown do.
        } else if (in.peek(2).equals("Dt") || in.peek(2).equals("DT")) {
            types.skipType();
        } else if (next == 'C' || next == 'D') {
            parts.add(structor(parts.isEmpty() ? "" : parts.get(parts.size() - 1)));
        } else if (!in.accept("M") && !in.accept("L")) {
            parts.add(unqualifiedName());
        } else if (next == 'L') {
            parts.add(in.identifier());
        }
        while (in.accept("B")) {
            in.identifier(); // The tag of an ABI.
        }
    }

    /** A constructor or a destructor. */
    private String structor(String owner) {
        boolean inherited = in.accept("CI");
        String name = in.peek() == 'D' ? "~" + owner : owner;
        in.skip(inherited ? 1 : 2);
        if (inherited) {
            types.skipType();
        }
        return name;
    }

    private String unqualifiedName() {
        if (Character.isDigit(in.peek())) {
            return in.identifier();
        } else if (in.accept("Ul")) {
            types.skipTypes();
            in.skipPast('_');
            return LAMBDA;
        } else if (in.accept("Ut")) {
            in.skipPast('_');
            return "unnamed";
        } else if (in.accept("cv")) {
            types.skipType();
            return "operator cast";
        } else if (in.accept("li")) {
            return "operator\"\" " + in.identifier();
        }
        return "operator" + CxxTypes.operator(in).spelling();
    }
}
