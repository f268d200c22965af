package dakotaraptor.debuginfo;

import java.util.ArrayList;
import java.util.List;

/**
 * Reads the two kinds of list of address ranges: those of the code that an entry covers, and those that say for each
 * stretch of code where a variable is. They differ only in the expression that follows each range of the latter.
 */
final class AddressLists {
    // What an item of DWARF 5 begins with, in a list of ranges. A list of locations has one more kind, at 5.
    private static final int END_OF_LIST = 0;
    private static final int BASE_ADDRESSX = 1;
    private static final int STARTX_ENDX = 2;
    private static final int STARTX_LENGTH = 3;
    private static final int OFFSET_PAIR = 4;
    private static final int BASE_ADDRESS = 5;
    private static final int START_END = 6;
    private static final int START_LENGTH = 7;
    private static final int DEFAULT_LOCATION = 5;

    private final Unit unit;
    private final boolean locations;
    private final List<Item> items = new ArrayList<>();
    private long base;

    private record Item(Range range, Cursor expression) {}

    private AddressLists(Entry entry, int attribute) {
        unit = entry.unit;
        locations = attribute != Dw.AT_RANGES;
        base = unit.base();
        long offset = entry.number(attribute, 0);
        if (unit.version < 5) {
            readPairs(unit.sections.at(locations ? ".debug_loc" : ".debug_ranges", offset));
            return;
        }
        String section = locations ? ".debug_loclists" : ".debug_rnglists";
        if (entry.formOf(attribute) != Form.SEC_OFFSET) {
            long table = unit.root.number(locations ? Dw.AT_LOCLISTS_BASE : Dw.AT_RNGLISTS_BASE, 0);
            int size = unit.offsetSize();
            offset = table + unit.sections.at(section, table + offset * size).unsigned(size);
        }
        readItems(unit.sections.at(section, offset));
    }

    static List<Range> ranges(Entry entry) {
        return new AddressLists(entry, Dw.AT_RANGES)
                .items.stream()
                        .map(Item::range)
                        .filter(range -> entry.unit.sections.isCode(range.start()))
                        .toList();
    }

    /** The expression that the attribute has at {@code pc}, whether or not it is a list. It may be empty. */
    static Cursor expressionAt(Entry entry, int attribute, long pc) {
        if (entry.has(attribute, Form.Meaning.BLOCK)) {
            return entry.block(attribute);
        } else if (entry.has(attribute)) {
            for (Item item : new AddressLists(entry, attribute).items) {
                if (item.range().contains(pc)) {
                    return item.expression();
                }
            }
        }
        return Cursor.empty();
    }

    /** Before DWARF 5, two zeroes end the list, and a start of all ones sets the base. */
    private void readPairs(Cursor in) {
        while (true) {
            long start = in.u64();
            long end = in.u64();
            if (start == 0 && end == 0) {
                return;
            } else if (start == -1) {
                base = end;
            } else {
                items.add(new Item(new Range(base + start, base + end), in.take(locations ? in.u16() : 0)));
            }
        }
    }

    private void readItems(Cursor in) {
        for (int kind = in.u8(); kind != END_OF_LIST; kind = in.u8()) {
            if (locations && kind == DEFAULT_LOCATION) {
                add(0, Long.MAX_VALUE, in);
            } else {
                readItem(locations && kind > DEFAULT_LOCATION ? kind - 1 : kind, in);
            }
        }
    }

    private void readItem(int kind, Cursor in) {
        switch (kind) {
            case BASE_ADDRESSX -> base = unit.indexedAddress(in.uleb());
            case BASE_ADDRESS -> base = in.u64();
            case STARTX_ENDX -> add(unit.indexedAddress(in.uleb()), unit.indexedAddress(in.uleb()), in);
            case OFFSET_PAIR -> add(base + in.uleb(), base + in.uleb(), in);
            case START_END -> add(in.u64(), in.u64(), in);
            case STARTX_LENGTH, START_LENGTH -> {
                long start = kind == START_LENGTH ? in.u64() : unit.indexedAddress(in.uleb());
                add(start, start + in.uleb(), in);
            }
            default -> throw new Malformed();
        }
    }

    private void add(long start, long end, Cursor in) {
        items.add(new Item(new Range(start, end), in.take(locations ? in.uleb() : 0)));
    }
}
