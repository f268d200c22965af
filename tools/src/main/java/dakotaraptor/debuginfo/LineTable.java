package dakotaraptor.debuginfo;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which line of which file each instruction of a unit came from. DWARF stores the table as a program for a small
 * machine, whose registers are an address, a file and a line, and which emits them as a row now and then.
 */
final class LineTable {
    // The standard operations that change the registers that we keep.
    private static final int EXTENDED = 0;
    private static final int COPY = 1;
    private static final int ADVANCE_PC = 2;
    private static final int ADVANCE_LINE = 3;
    private static final int SET_FILE = 4;
    private static final int CONST_ADD_PC = 8;
    private static final int FIXED_ADVANCE_PC = 9;

    // The extended ones.
    private static final int END_SEQUENCE = 1;
    private static final int SET_ADDRESS = 2;

    // What a column of the header's tables of directories and files holds.
    private static final int PATH = 1;
    private static final int DIRECTORY_INDEX = 2;

    private final Unit unit;
    private final List<String> directories = new ArrayList<>();
    private final List<String> files = new ArrayList<>();
    private final RangeMap<Position> rows = new RangeMap<>();

    /** The line is 0 for code that belongs to none. */
    record Position(String file, int line) {}

    private record Row(long address, Position position) {}

    private record Column(long content, Form form) {}

    LineTable(Unit unit) {
        this.unit = unit;
        if (unit.root.has(Dw.AT_STMT_LIST)) {
            Malformed.salvage(() -> read(unit.sections
                    .at(".debug_line", unit.root.number(Dw.AT_STMT_LIST, 0))
                    .takeRecord()));
        }
    }

    /** The path of the file with that number, or nothing. */
    String file(long number) {
        return number >= 0 && number < files.size() ? files.get((int) number) : "";
    }

    @Nullable
    Position at(long pc) {
        return rows.at(pc);
    }

    private void read(Cursor in) {
        int version = in.u16();
        in.skip(version >= 5 ? 2 : 0); // The sizes of an address and of a segment selector.
        Cursor header = in.take(in.offset());
        int instructionSize = header.u8();
        header.skip(version >= 4 ? 2 : 1); // Operations in an instruction, and whether rows start as statements.
        int lineBase = (byte) header.u8();
        int lineRange = header.u8();
        byte[] operandCounts = header.take(header.u8() - 1).rest();
        Malformed.unless(lineRange > 0);
        directories.add(unit.root.text(Dw.AT_COMP_DIR));
        if (version >= 5) {
            List<String> listed = readPaths(header);
            directories.clear();
            directories.addAll(listed);
            files.addAll(readPaths(header));
        } else {
            readOldPaths(header);
        }
        new Interpreter(instructionSize, lineBase, lineRange, operandCounts).run(in);
    }

    private List<String> readPaths(Cursor in) {
        List<Column> columns = new ArrayList<>();
        for (int count = in.u8(); count > 0; count--) {
            columns.add(new Column(in.uleb(), Form.of(in.uleb())));
        }
        List<String> paths = new ArrayList<>();
        long count = in.uleb();
        Malformed.unless(count <= in.remaining());
        for (; count > 0; count--) {
            String name = "";
            long directory = 0;
            for (Column column : columns) {
                if (column.content() == PATH) {
                    Form form = column.form();
                    name = form == Form.STRING ? in.string() : unit.text(form, form.read(in));
                } else if (column.content() == DIRECTORY_INDEX) {
                    directory = column.form().read(in);
                } else {
                    column.form().read(in);
                }
            }
            paths.add(path(directory, name));
        }
        return paths;
    }

    /** Before DWARF 5 the lists end with an empty name, and count from 1. */
    private void readOldPaths(Cursor in) {
        for (String name = in.string(); !name.isEmpty(); name = in.string()) {
            directories.add(path(0, name));
        }
        files.add("");
        for (String name = in.string(); !name.isEmpty(); name = in.string()) {
            files.add(path(in.uleb(), name));
            in.uleb(); // Its time,
            in.uleb(); // and its size.
        }
    }

    private String path(long directory, String name) {
        String folder = directory >= 0 && directory < directories.size() ? directories.get((int) directory) : "";
        boolean absolute = name.startsWith("/") || name.startsWith(":", 1);
        return absolute || folder.isEmpty() || folder.equals(name) ? name : folder + "/" + name;
    }

    private final class Interpreter {
        private final int instructionSize;
        private final int lineBase;
        private final int lineRange;
        private final byte[] operandCounts;
        private final List<Row> sequence = new ArrayList<>();
        private long address;
        private long file = 1;
        private int line = 1;

        Interpreter(int instructionSize, int lineBase, int lineRange, byte[] operandCounts) {
            this.instructionSize = instructionSize;
            this.lineBase = lineBase;
            this.lineRange = lineRange;
            this.operandCounts = operandCounts;
        }

        void run(Cursor in) {
            while (in.hasMore()) {
                int operation = in.u8();
                if (operation > operandCounts.length) {
                    // The rest of the byte's values each advance both the address and the line, and emit a row.
                    address += advanceOf(operation);
                    line += lineBase + (operation - operandCounts.length - 1) % lineRange;
                    emit();
                } else {
                    standard(operation, in);
                }
            }
        }

        private long advanceOf(int operation) {
            return (long) instructionSize * ((operation - operandCounts.length - 1) / lineRange);
        }

        private void standard(int operation, Cursor in) {
            switch (operation) {
                case EXTENDED -> extended(in.take(in.uleb()));
                case COPY -> emit();
                case ADVANCE_PC -> address += instructionSize * in.uleb();
                case ADVANCE_LINE -> line += (int) in.sleb();
                case SET_FILE -> file = in.uleb();
                case CONST_ADD_PC -> address += advanceOf(255);
                case FIXED_ADVANCE_PC -> address += in.u16();
                default -> {
                    for (int i = 0; i < operandCounts[operation - 1]; i++) {
                        in.uleb();
                    }
                }
            }
        }

        private void extended(Cursor in) {
            int operation = in.u8();
            if (operation == SET_ADDRESS) {
                address = in.u64();
            } else if (operation == END_SEQUENCE) {
                emit();
                endSequence();
            }
        }

        private void emit() {
            sequence.add(new Row(address, new Position(file(file), line)));
        }

        /** A row holds until the next, so of several at one address only the last does. */
        private void endSequence() {
            if (unit.sections.isCode(sequence.get(0).address())) {
                for (int i = 1; i < sequence.size(); i++) {
                    Row row = sequence.get(i - 1);
                    rows.add(new Range(row.address(), sequence.get(i).address()), row.position());
                }
            }
            sequence.clear();
            address = 0;
            file = 1;
            line = 1;
        }
    }
}
