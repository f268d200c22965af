package dakotaraptor.debuginfo;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Names a part of a variable by going down through its type, into elements and members, for as long as one of them
 * holds all the bytes. It stops at a library's type, so a lock is {@code forks[2]} and not some field inside that.
 */
final class Types {
    /** Bounds each descent, since damaged types may hold themselves. */
    private static final int DEEPEST = 24;

    /** How many members are looked at in search of a pointer. */
    private static final int MOST_MEMBERS = 256;

    private static final int ATE_FLOAT = 0x04;
    private static final int ATE_SIGNED = 0x05;
    private static final int ATE_SIGNED_CHAR = 0x06;

    private static final List<String> ATOMIC_NAMES = List.of("atomic<", "atomic_", "__atomic_base<", "Atomic");
    private static final List<String> SMART_POINTERS = List.of("unique_ptr<", "shared_ptr<");

    private final Authorship authorship;
    private int membersLeft = MOST_MEMBERS;

    /** How far the descent has got: a name, its type, and how far into that the bytes begin. */
    private record Part(String name, @Nullable Entry type, long offset) {}

    /** A pointer that has been found, and whether to show what it points at as an array in any case. */
    private record Pointer(String name, @Nullable Entry target, long value, Style style) {}

    private enum Style {
        POINTER,
        REFERENCE,
        ARRAY
    }

    Types(Authorship authorship) {
        this.authorship = authorship;
    }

    Datum partOf(Variable variable, long address, int size) {
        Part whole = new Part(
                variable.name(), variable.type(), address - variable.memory().start());
        return Malformed.orElse(() -> descend(whole, size), Datum.untyped(withOffset(whole)));
    }

    @Nullable
    Datum partThrough(Variable variable, GuestMemory memory, Range block, long address, int size) {
        long start = variable.memory().start();
        GuestMemory source =
                variable.value().isPresent() ? at -> at == 0 ? variable.value() : OptionalLong.empty() : memory;
        try {
            Range before = new Range(block.start(), address + 1);
            Pointer pointer = findPointer(new Part(variable.name(), variable.type(), start), source, before, 0);
            return pointer == null ? null : through(pointer, block, address, size);
        } catch (Malformed damage) {
            return null;
        }
    }

    /** In bytes, or 0 if it is not known. */
    static long sizeOf(@Nullable Entry declared) {
        long count = 1;
        Entry type = bare(declared);
        for (int depth = 0; type != null && depth < DEEPEST; depth++) {
            if (type.has(Dw.AT_BYTE_SIZE, Form.Meaning.NUMBER)) {
                return count * type.number(Dw.AT_BYTE_SIZE, 0);
            } else if (type.tag() != Dw.TAG_ARRAY_TYPE) {
                return isPointer(type) ? count * Long.BYTES : 0;
            }
            for (Entry dimension : dimensionsOf(type)) {
                count *= lengthOf(dimension);
            }
            type = bare(type.type());
        }
        return 0;
    }

    private Datum descend(Part whole, int size) {
        Part part = whole;
        boolean atomic = isAtomic(part.type());
        for (int depth = 0; depth < DEEPEST; depth++) {
            Part inner = inner(part, size);
            if (inner == null) {
                break;
            }
            part = inner;
            atomic |= isAtomic(part.type());
        }
        return new Datum(
                atomic || isOpaque(part.type()) ? part.name() : withOffset(part), encodingOf(part, size), atomic);
    }

    private @Nullable Part inner(Part part, int size) {
        Entry type = bare(part.type());
        if (type == null || isOpaque(part.type())) {
            return null;
        }
        return type.tag() == Dw.TAG_ARRAY_TYPE ? element(part, type, size) : member(part, type, size);
    }

    private static @Nullable Part element(Part array, Entry type, int size) {
        List<Entry> dimensions = dimensionsOf(type);
        StringBuilder name = new StringBuilder(array.name());
        long offset = array.offset();
        for (int i = 0; i < dimensions.size(); i++) {
            long stride = sizeOf(type.type());
            for (Entry later : dimensions.subList(i + 1, dimensions.size())) {
                stride *= lengthOf(later);
            }
            if (stride <= 0 || offset % stride + size > stride) {
                return null;
            }
            name.append('[').append(offset / stride).append(']');
            offset %= stride;
        }
        return new Part(name.toString(), type.type(), offset);
    }

    private static @Nullable Part member(Part whole, Entry type, int size) {
        for (Entry member : type.children) {
            long offset = whole.offset() - offsetOf(member);
            if (isStored(member) && offset >= 0 && offset + size <= extentOf(member)) {
                return new Part(memberName(whole.name(), member), member.type(), offset);
            }
        }
        return null;
    }

    /** An array with no length at the end of a structure goes on for as long as its memory does. */
    private static long extentOf(Entry member) {
        Entry type = bare(member.type());
        long size = sizeOf(type);
        return size == 0 && type != null && type.tag() == Dw.TAG_ARRAY_TYPE ? Long.MAX_VALUE : size;
    }

    /** A base class, a union with no name and the array inside {@code std::array} add nothing to the name. */
    private static String memberName(String whole, Entry member) {
        String name = member.name();
        if (name.isEmpty() || name.startsWith("_M_") || name.equals("__elems_")) {
            return whole;
        }
        return whole.endsWith("->") ? whole + name : whole + "." + name;
    }

    /** The part's offset is here an address. The pointer must point into {@code wanted}. */
    private @Nullable Pointer findPointer(Part part, GuestMemory memory, Range wanted, int depth) {
        Entry type = bare(part.type());
        if (type == null || depth > DEEPEST || membersLeft-- < 0) {
            return null;
        } else if (isPointer(type)) {
            long value = memory.word(part.offset()).orElse(0);
            Style style = type.tag() == Dw.TAG_POINTER_TYPE ? Style.POINTER : Style.REFERENCE;
            return wanted.contains(value) && sizeOf(type.type()) > 0
                    ? new Pointer(part.name(), type.type(), value, style)
                    : null;
        }
        boolean isVector = type.name().startsWith("vector<");
        boolean isWrapper = isVector || SMART_POINTERS.stream().anyMatch(type.name()::startsWith);
        if (depth >= 0 && !isWrapper && isOpaque(type)) {
            return null;
        }
        for (Entry member : type.children) {
            // Inside a library's wrapper the depth is negative, and every type is opened.
            Part inner = new Part(memberName(part.name(), member), member.type(), part.offset() + offsetOf(member));
            Pointer found =
                    isStored(member) ? findPointer(inner, memory, wanted, isWrapper ? -DEEPEST : depth + 1) : null;
            if (found != null) {
                return isVector ? new Pointer(part.name(), found.target(), found.value(), Style.ARRAY) : found;
            }
        }
        return null;
    }

    /** A pointer to the start of a block that holds several is an array. One into the middle reaches only one. */
    private @Nullable Datum through(Pointer pointer, Range block, long address, int size) {
        long stride = sizeOf(pointer.target());
        long offset = address - pointer.value();
        long length = block.end() - block.start();
        boolean atStart = pointer.value() == block.start();
        Entry target = bare(pointer.target());
        boolean reaches =
                offset < stride || (target != null && member(new Part("", target, offset), target, size) != null);
        if (pointer.style() == Style.ARRAY
                || (atStart && (!reaches || (offset < stride && length >= 2 * stride && length % stride == 0)))) {
            String element = pointer.name() + "[" + offset / stride + "]";
            return descend(new Part(element, pointer.target(), offset % stride), size);
        } else if (!reaches) {
            return null;
        } else if (pointer.style() == Style.REFERENCE) {
            return descend(new Part(pointer.name(), pointer.target(), offset), size);
        }
        String arrow = pointer.name() + "->";
        Datum datum = descend(new Part(arrow, pointer.target(), offset), size);
        String rest = datum.name().substring(arrow.length());
        boolean isMember = !rest.isEmpty() && Character.isJavaIdentifierStart(rest.charAt(0));
        return isMember
                ? datum
                : datum.named(rest.isEmpty() ? "*" + pointer.name() : "(*" + pointer.name() + ")" + rest);
    }

    /** Whether it is a library's structure, whose insides a program does not name. */
    private boolean isOpaque(@Nullable Entry declared) {
        Entry type = bare(declared);
        if (type == null || type.children.isEmpty() || type.tag() == Dw.TAG_ARRAY_TYPE) {
            return false;
        }
        String name = type.name();
        boolean isPlain = name.startsWith("array<") || name.startsWith("pair<");
        // A C library may be installed anywhere, but only it may use the names that are reserved for it.
        boolean reserved =
                type.children.stream().allMatch(member -> member.name().startsWith("__"));
        return !isPlain && (reserved || authorship.isLibraryFile(type.file()) || isInStandardNamespace(type));
    }

    private static boolean isInStandardNamespace(Entry type) {
        return Authorship.isLibraryName(Dwarf.qualifiedName(type));
    }

    /** Before DWARF 5 there is no tag for {@code _Atomic}, and only the names of the standard's types tell. */
    private boolean isAtomic(@Nullable Entry declared) {
        Entry type = declared;
        for (int depth = 0; type != null && depth < DEEPEST; depth++) {
            boolean named = ATOMIC_NAMES.stream().anyMatch(type.name()::startsWith);
            if (type.tag() == Dw.TAG_ATOMIC_TYPE
                    || (named && (authorship.isLibraryFile(type.file()) || isInStandardNamespace(type)))) {
                return true;
            }
            type = isAlias(type) ? type.type() : null;
        }
        return false;
    }

    private static Datum.Encoding encodingOf(Part part, int size) {
        Entry type = bare(part.type());
        if (type == null || part.offset() != 0 || sizeOf(type) != size) {
            return Datum.Encoding.UNKNOWN;
        } else if (type.tag() != Dw.TAG_BASE_TYPE) {
            return isPointer(type) ? Datum.Encoding.POINTER : Datum.Encoding.UNKNOWN;
        }
        return switch ((int) type.number(Dw.AT_ENCODING, 0)) {
            case ATE_FLOAT -> Datum.Encoding.FLOAT;
            case ATE_SIGNED, ATE_SIGNED_CHAR -> Datum.Encoding.SIGNED;
            default -> Datum.Encoding.UNSIGNED;
        };
    }

    private static String withOffset(Part part) {
        return part.offset() == 0 ? part.name() : part.name() + "+0x" + Long.toHexString(part.offset());
    }

    /** Without its typedefs and qualifiers. */
    private static @Nullable Entry bare(@Nullable Entry declared) {
        Entry type = declared;
        for (int depth = 0; type != null && isAlias(type); depth++) {
            type = depth < DEEPEST ? type.type() : null;
        }
        return type;
    }

    private static boolean isAlias(Entry type) {
        return switch (type.tag()) {
            case Dw.TAG_TYPEDEF, Dw.TAG_CONST_TYPE, Dw.TAG_VOLATILE_TYPE, Dw.TAG_RESTRICT_TYPE, Dw.TAG_ATOMIC_TYPE ->
                true;
            default -> false;
        };
    }

    private static boolean isPointer(Entry type) {
        int tag = type.tag();
        return tag == Dw.TAG_POINTER_TYPE || tag == Dw.TAG_REFERENCE_TYPE || tag == Dw.TAG_RVALUE_REFERENCE_TYPE;
    }

    /** Whether it has bytes of its own in each object: a static member does not, and a bit-field shares them. */
    private static boolean isStored(Entry member) {
        return (member.tag() == Dw.TAG_MEMBER || member.tag() == Dw.TAG_INHERITANCE)
                && !member.has(Dw.AT_DECLARATION)
                && !member.has(Dw.AT_BIT_SIZE)
                && !member.has(Dw.AT_DATA_MEMBER_LOCATION, Form.Meaning.BLOCK)
                && !isEmptyBase(member);
    }

    /** A class with no data has a size of 1, and as a base it lies over whatever comes first. */
    private static boolean isEmptyBase(Entry member) {
        return member.tag() == Dw.TAG_INHERITANCE && sizeOf(member.type()) <= 1;
    }

    private static long offsetOf(Entry member) {
        return member.number(Dw.AT_DATA_MEMBER_LOCATION, 0);
    }

    private static List<Entry> dimensionsOf(Entry array) {
        return array.children.stream()
                .filter(child -> child.tag() == Dw.TAG_SUBRANGE_TYPE)
                .limit(DEEPEST)
                .toList();
    }

    private static long lengthOf(Entry dimension) {
        if (dimension.has(Dw.AT_COUNT, Form.Meaning.NUMBER)) {
            return dimension.number(Dw.AT_COUNT, 0);
        }
        return dimension.has(Dw.AT_UPPER_BOUND, Form.Meaning.NUMBER) ? dimension.number(Dw.AT_UPPER_BOUND, 0) + 1 : 0;
    }
}
