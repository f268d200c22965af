package dakotaraptor.debuginfo;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the compiler says about one source file and its headers. Only the root entry is read at first: a program may
 * hold a thousand units of its libraries that nobody asks about.
 */
final class Unit {
    /** A source file that includes all of the C++ library has a tenth of this. */
    private static final int MOST_ENTRIES = 1 << 21;

    private static final int DEEPEST = 256;
    private static final int UT_COMPILE = 1;
    private static final int UT_PARTIAL = 3;

    final Sections sections;
    final int version;
    final Entry root;
    private final long start;
    private final Cursor body;
    private final Map<Long, Abbreviation> shapes;
    private final LongFunction<@Nullable Unit> units;
    private final Map<Long, Entry> entries = new LinkedHashMap<>();
    private @Nullable LineTable lines;

    /**
     * Reads the header of the unit at {@code start} in {@code .debug_info}.
     *
     * @param body the unit's record, after its length
     * @param tables gives the abbreviations at an offset
     * @param units gives the unit around an offset, for references from one to another
     */
    Unit(
            Sections sections,
            long start,
            Cursor body,
            LongFunction<Map<Long, Abbreviation>> tables,
            LongFunction<@Nullable Unit> units) {
        this.sections = sections;
        this.start = start;
        this.body = body;
        this.units = units;
        version = body.u16();
        Malformed.unless(version >= 2 && version <= 5);
        if (version == 5) {
            int kind = body.u8();
            Malformed.unless((kind == UT_COMPILE || kind == UT_PARTIAL) && body.u8() == Long.BYTES);
            shapes = tables.apply(body.offset());
        } else {
            shapes = tables.apply(body.offset());
            Malformed.unless(body.u8() == Long.BYTES);
        }
        root = new Entry(this, null, shapeOf(shapes, body.uleb()), body);
    }

    /** Every entry below the root, parents before their children. */
    Collection<Entry> entries() {
        if (body.hasMore()) {
            Malformed.salvage(this::readEntries);
            body.skip(body.remaining());
        }
        return entries.values();
    }

    LineTable lines() {
        if (lines == null) {
            lines = new LineTable(this);
        }
        return lines;
    }

    /** The address that its lists of ranges count from. */
    long base() {
        return root.has(Dw.AT_LOW_PC) ? root.address(Dw.AT_LOW_PC) : 0;
    }

    int offsetSize() {
        return body.offsetSize();
    }

    Cursor at(long position) {
        return body.at(position);
    }

    long indexedAddress(long index) {
        return sections.at(".debug_addr", root.number(Dw.AT_ADDR_BASE, 0) + index * Long.BYTES)
                .u64();
    }

    /** The text that a stored number stands for. */
    String text(Form form, long stored) {
        return switch (form) {
            case STRING -> at(stored).string();
            case STRP -> sections.at(".debug_str", stored).string();
            case LINE_STRP -> sections.at(".debug_line_str", stored).string();
            default -> {
                long slot = root.number(Dw.AT_STR_OFFSETS_BASE, 0) + stored * offsetSize();
                yield text(Form.STRP, sections.at(".debug_str_offsets", slot).unsigned(offsetSize()));
            }
        };
    }

    /** The entry that a stored reference leads to. */
    @Nullable
    Entry entry(Form form, long stored) {
        Unit owner = form == Form.REF_ADDR ? units.apply(stored) : this;
        if (owner == null) {
            return null;
        }
        owner.entries();
        return owner.entries.get(form == Form.REF_ADDR ? stored : start + stored);
    }

    private void readEntries() {
        List<Entry> parents = new ArrayList<>(root.hasChildren() ? List.of(root) : List.of());
        while (!parents.isEmpty()) {
            long position = body.position();
            long code = body.uleb();
            if (code == 0) {
                parents.remove(parents.size() - 1);
                continue;
            }
            Malformed.unless(entries.size() < MOST_ENTRIES && parents.size() < DEEPEST);
            Entry parent = parents.get(parents.size() - 1);
            Entry entry = new Entry(this, parent, shapeOf(shapes, code), body);
            parent.children.add(entry);
            entries.put(position, entry);
            if (entry.hasChildren()) {
                parents.add(entry);
            }
        }
    }

    private static Abbreviation shapeOf(Map<Long, Abbreviation> shapes, long code) {
        Abbreviation shape = shapes.get(code);
        if (shape == null) {
            throw new Malformed();
        }
        return shape;
    }
}
