package dakotaraptor.debuginfo;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node of DWARF's tree, which describes a function, a variable, a type or a scope. An entry may leave attributes to
 * the one that it completes, as an inlined call does to its function, and {@link #holderOf} follows those links.
 */
final class Entry {
    /** How many links are followed, since damaged ones may form a ring. */
    private static final int MOST_LINKS = 8;

    final Unit unit;
    final @Nullable Entry parent;
    final List<Entry> children;
    private final Abbreviation shape;
    private final long[] values;

    /** Reads the attributes. The unit adds the children. */
    Entry(Unit unit, @Nullable Entry parent, Abbreviation shape, Cursor in) {
        this.unit = unit;
        this.parent = parent;
        this.shape = shape;
        children = shape.hasChildren() ? new ArrayList<>() : List.of();
        values = new long[shape.fields().size()];
        for (int i = 0; i < values.length; i++) {
            Abbreviation.Field field = shape.fields().get(i);
            values[i] = field.form() == Form.IMPLICIT_CONST
                    ? field.constant()
                    : field.form().read(in);
        }
    }

    int tag() {
        return shape.tag();
    }

    boolean hasChildren() {
        return shape.hasChildren();
    }

    boolean has(int attribute) {
        return indexOf(attribute) >= 0;
    }

    /** Whether it has the attribute, with a value of that class. */
    boolean has(int attribute, Form.Meaning meaning) {
        return has(attribute) && formOf(attribute).meaning == meaning;
    }

    Form formOf(int attribute) {
        Malformed.unless(has(attribute));
        return shape.fields().get(indexOf(attribute)).form();
    }

    /** The number that is stored. */
    long number(int attribute, long otherwise) {
        return has(attribute) ? values[indexOf(attribute)] : otherwise;
    }

    long address(int attribute) {
        return formOf(attribute) == Form.ADDR ? number(attribute, 0) : unit.indexedAddress(number(attribute, 0));
    }

    /** The text, or nothing. */
    String text(int attribute) {
        return has(attribute, Form.Meaning.TEXT) ? unit.text(formOf(attribute), number(attribute, 0)) : "";
    }

    Cursor block(int attribute) {
        return formOf(attribute).block(unit.at(number(attribute, 0)));
    }

    @Nullable
    Entry reference(int attribute) {
        return has(attribute, Form.Meaning.REFERENCE) ? unit.entry(formOf(attribute), number(attribute, 0)) : null;
    }

    /** The nearest along the links that has the attribute, or else the last of them. */
    Entry holderOf(int attribute) {
        Entry entry = this;
        for (int links = 0; links < MOST_LINKS && !entry.has(attribute); links++) {
            Entry next =
                    entry.reference(entry.has(Dw.AT_ABSTRACT_ORIGIN) ? Dw.AT_ABSTRACT_ORIGIN : Dw.AT_SPECIFICATION);
            if (next == null) {
                break;
            }
            entry = next;
        }
        return entry;
    }

    /** Where it is first declared, which is inside its class or namespace. */
    Entry declaration() {
        return holderOf(Dw.AT_DECLARATION);
    }

    String name() {
        return holderOf(Dw.AT_NAME).text(Dw.AT_NAME);
    }

    @Nullable
    Entry type() {
        return holderOf(Dw.AT_TYPE).reference(Dw.AT_TYPE);
    }

    /** The path of the file that declares it, or nothing. */
    String file() {
        Entry holder = holderOf(Dw.AT_DECL_FILE);
        return holder.unit.lines().file(holder.number(Dw.AT_DECL_FILE, -1));
    }

    /** The code that it covers. */
    List<Range> ranges() {
        if (has(Dw.AT_RANGES)) {
            return AddressLists.ranges(this);
        } else if (!has(Dw.AT_LOW_PC) || !has(Dw.AT_HIGH_PC)) {
            return List.of();
        }
        long start = address(Dw.AT_LOW_PC);
        boolean absolute = has(Dw.AT_HIGH_PC, Form.Meaning.ADDRESS);
        long end = absolute ? address(Dw.AT_HIGH_PC) : start + number(Dw.AT_HIGH_PC, 0);
        return unit.sections.isCode(start) ? List.of(new Range(start, end)) : List.of();
    }

    boolean covers(long pc) {
        return ranges().stream().anyMatch(range -> range.contains(pc));
    }

    private int indexOf(int attribute) {
        for (int i = 0; i < values.length; i++) {
            if (shape.fields().get(i).attribute() == attribute) {
                return i;
            }
        }
        return -1;
    }
}
