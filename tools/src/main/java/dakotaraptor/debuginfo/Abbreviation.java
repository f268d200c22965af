package dakotaraptor.debuginfo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The shape that many entries share: their tag, and which attributes they have in which forms. */
record Abbreviation(int tag, boolean hasChildren, List<Field> fields) {
    /** Compilers give an entry a dozen or so. */
    private static final int MOST_FIELDS = 48;

    /** {@code constant} is the value of an implicit form, which the entries do not repeat. */
    record Field(int attribute, Form form, long constant) {}

    /** Reads a table of them, by their codes. */
    static Map<Long, Abbreviation> readTable(Cursor in) {
        Map<Long, Abbreviation> table = new HashMap<>();
        for (long code = in.uleb(); code != 0; code = in.uleb()) {
            table.put(code, new Abbreviation((int) in.uleb(), in.u8() != 0, readFields(in)));
        }
        return table;
    }

    private static List<Field> readFields(Cursor in) {
        List<Field> fields = new ArrayList<>();
        while (true) {
            int attribute = (int) in.uleb();
            long code = in.uleb();
            if (attribute == 0 && code == 0) {
                return fields;
            }
            Malformed.unless(fields.size() < MOST_FIELDS);
            Form form = Form.of(code);
            fields.add(new Field(attribute, form, form == Form.IMPLICIT_CONST ? in.sleb() : 0));
        }
    }
}
