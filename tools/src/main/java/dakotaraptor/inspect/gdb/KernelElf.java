package dakotaraptor.inspect.gdb;

import dakotaraptor.inspect.model.KernelLines;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.mm.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/**
 * The kernel's RISC-V code as an ELF file, for gdb's sake: its labels, and DWARF 4 line tables with one unit for each
 * assembly file. The trampoline is at the address where it runs.
 */
final class KernelElf {
    static final int CODE_SECTIONS = 2;

    /** These get a prefix, so that a breakpoint on a program's function of that name does not stop the kernel too. */
    private static final List<String> COMMON_NAMES = List.of("_start", "idle", "shutdown", "halted", "ticks");

    private static final int INSTRUCTION = 4;
    private static final int HEADER = 64;
    private static final int SYMBOL = 24;
    private static final int PROGBITS = 1;
    private static final int SYMTAB = 2;
    private static final int STRTAB = 3;
    private static final int ALLOCATED_CODE = 6;
    private static final int GLOBAL_LABEL = 0x10;
    private static final int STRINGS_SECTION = 7;

    private final Bytes contents = new Bytes();
    private final Bytes headers = new Bytes().raw(new byte[HEADER]);
    private final Bytes strings = new Bytes().string("");

    private KernelElf() {}

    /** The assembly files are to be found in {@code folder}. */
    static byte[] describing(String folder) {
        return new KernelElf().write(folder);
    }

    private byte[] write(String folder) {
        KernelLines lines = new KernelLines();
        Bytes units = new Bytes();
        Bytes tables = new Bytes();
        List<Long> ends = new ArrayList<>();
        for (String file : KernelImage.FILES) {
            NavigableMap<Long, KernelLines.Line> rows = lines.of(file);
            ends.add(rows.lastKey() + INSTRUCTION);
            units.counted(unit(file, folder, tables.size(), rows.firstKey(), rows.lastKey() + INSTRUCTION));
            tables.counted(lineTable(file, rows));
        }
        byte[] text = KernelImage.text();
        int trampoline = (int) (KernelImage.STRAMPOLINE - KernelImage.BASE);
        int trampolineSize = (int) (ends.get(ends.size() - 1) - Layout.TRAMPOLINE);
        section(".text", PROGBITS, KernelImage.BASE, Arrays.copyOf(text, trampoline));
        section(
                ".trampoline",
                PROGBITS,
                Layout.TRAMPOLINE,
                Arrays.copyOfRange(text, trampoline, trampoline + trampolineSize));
        section(".debug_abbrev", PROGBITS, 0, abbreviation());
        section(".debug_info", PROGBITS, 0, units.toArray());
        section(".debug_line", PROGBITS, 0, tables.toArray());
        section(".symtab", SYMTAB, 0, symbols());
        int name = name(".strtab");
        section(name, STRTAB, 0, strings.toArray());
        return new Bytes()
                .fixed(1, 0x7f, 'E', 'L', 'F', 2, 1, 1, 0) // 64 bits, little-endian
                .fixed(8, 0)
                .fixed(2, 2, 243) // an executable for RISC-V
                .fixed(4, 1)
                .fixed(8, KernelImage.BASE, 0, HEADER + contents.size())
                .fixed(4, 5) // compressed instructions, and doubles in registers
                .fixed(2, HEADER, 0, 0, HEADER, STRINGS_SECTION + 1, STRINGS_SECTION)
                .raw(contents.toArray())
                .raw(headers.toArray())
                .toArray();
    }

    private byte[] symbols() {
        Bytes table = new Bytes().raw(new byte[SYMBOL]);
        KernelImage.symbols().forEach((label, address) -> {
            if (!label.equals("strampoline") && !label.equals("etext")) {
                long runsAt = KernelLines.runsAt(address);
                String name = COMMON_NAMES.contains(label) ? "kernel_" + label.replace("_", "") : label;
                table.fixed(4, name(name)).fixed(1, GLOBAL_LABEL, 0).fixed(2, runsAt == address ? 1 : 2);
                table.fixed(8, runsAt, 0);
            }
        });
        return table.toArray();
    }

    /** A unit has no children. Its attributes: name, folder, line table, first address, size and language. */
    private static byte[] abbreviation() {
        return new Bytes()
                .fixed(1, 1, 0x11, 0)
                .fixed(1, 0x03, 0x08, 0x1b, 0x08, 0x10, 0x17, 0x11, 0x01, 0x12, 0x07, 0x13, 0x05)
                .fixed(1, 0, 0, 0)
                .toArray();
    }

    private static Bytes unit(String file, String folder, int lineTable, long start, long end) {
        Bytes header = new Bytes().fixed(2, 4).fixed(4, 0).fixed(1, Long.BYTES);
        header.fixed(1, 1).string(file).string(folder).fixed(4, lineTable).fixed(8, start, end - start);
        return header.fixed(2, 0x8001); // assembly
    }

    private static Bytes lineTable(String file, NavigableMap<Long, KernelLines.Line> rows) {
        Bytes header = new Bytes()
                .fixed(1, 1, 1, 1, 0, 1) // Addresses count bytes, and every row is a statement.
                .fixed(1, 4, 0, 1, 1) // The opcodes: 1 adds a row, 2 advances the address and 3 the line.
                .fixed(1, 0) // no folders
                .string(file)
                .fixed(1, 0, 0, 0, 0);
        Bytes table = new Bytes().fixed(2, 4).counted(header);
        long address = rows.firstKey();
        int line = 1;
        table.fixed(1, 0, 9, 2).fixed(8, address);
        for (Map.Entry<Long, KernelLines.Line> row : rows.entrySet()) {
            int number = row.getValue().number();
            if (number != line) {
                table.fixed(1, 2)
                        .leb(row.getKey() - address)
                        .fixed(1, 3)
                        .leb((long) number - line)
                        .fixed(1, 1);
                address = row.getKey();
                line = number;
            }
        }
        return table.fixed(1, 2).leb(rows.lastKey() + INSTRUCTION - address).fixed(1, 0, 1, 1);
    }

    private int name(String name) {
        int offset = strings.size();
        strings.string(name);
        return offset;
    }

    private void section(String name, int type, long address, byte[] bytes) {
        section(name(name), type, address, bytes);
    }

    private void section(int name, int type, long address, byte[] bytes) {
        headers.fixed(4, name, type).fixed(8, address == 0 ? 0 : ALLOCATED_CODE, address, HEADER + contents.size());
        headers.fixed(8, bytes.length);
        if (type == SYMTAB) {
            headers.fixed(4, STRINGS_SECTION, 1).fixed(8, 1, SYMBOL);
        } else {
            headers.fixed(4, 0, 0).fixed(8, 1, 0);
        }
        contents.raw(bytes).raw(new byte[-bytes.length & (Long.BYTES - 1)]);
    }
}
