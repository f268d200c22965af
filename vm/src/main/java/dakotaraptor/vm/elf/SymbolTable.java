package dakotaraptor.vm.elf;

import java.util.ArrayList;
import java.util.List;

/** Reads the {@code .symtab} section. Symbols are a convenience, so damage is skipped rather than reported. */
final class SymbolTable {
    private static final int MAX_SYMBOLS = 1 << 18;
    private static final int MAX_NAME_LENGTH = 256;

    private static final int E_SHOFF = 40;
    private static final int E_SHNUM = 60;

    // A section header.
    private static final long SECTION_HEADER_SIZE = 64;
    private static final int SH_TYPE = 4;
    private static final int SH_OFFSET = 24;
    private static final int SH_SIZE = 32;
    private static final int SH_LINK = 40;
    private static final int SHT_SYMTAB = 2;

    // A symbol.
    private static final long SYMBOL_SIZE = 24;
    private static final int ST_INFO = 4;
    private static final int ST_SHNDX = 6;
    private static final int ST_VALUE = 8;
    private static final int ST_SIZE = 16;
    private static final int TYPE_MASK = 0xf;
    private static final int STT_FUNC = 2;
    private static final int SHN_UNDEF = 0;

    private SymbolTable() {}

    static List<Symbol> read(Image image) {
        long sections = image.u64(E_SHOFF);
        int count = image.u16(E_SHNUM);
        if (image.holds(sections, count * SECTION_HEADER_SIZE)) {
            for (int i = 0; i < count; i++) {
                long header = sections + i * SECTION_HEADER_SIZE;
                long link = image.u32(header + SH_LINK);
                if (image.u32(header + SH_TYPE) == SHT_SYMTAB && link < count) {
                    return read(image, section(image, header), section(image, sections + link * SECTION_HEADER_SIZE));
                }
            }
        }
        return List.of();
    }

    private record Section(long offset, long size) {}

    private static Section section(Image image, long header) {
        long offset = image.u64(header + SH_OFFSET);
        long size = image.u64(header + SH_SIZE);
        return image.holds(offset, size) ? new Section(offset, size) : new Section(0, 0);
    }

    private static List<Symbol> read(Image image, Section table, Section names) {
        List<Symbol> symbols = new ArrayList<>();
        for (long i = 0; i < table.size() / SYMBOL_SIZE && symbols.size() < MAX_SYMBOLS; i++) {
            long entry = table.offset() + i * SYMBOL_SIZE;
            int type = image.u8(entry + ST_INFO) & TYPE_MASK;
            if (type > STT_FUNC || image.u16(entry + ST_SHNDX) == SHN_UNDEF) {
                continue;
            }
            String name = name(image, names, image.u32(entry));
            if (!isAssemblerMark(name)) {
                symbols.add(
                        new Symbol(name, image.u64(entry + ST_VALUE), image.u64(entry + ST_SIZE), type == STT_FUNC));
            }
        }
        return symbols;
    }

    /** Names end up on terminals, so anything but printable ASCII becomes a question mark. */
    private static String name(Image image, Section names, long start) {
        StringBuilder name = new StringBuilder();
        for (long at = start; at < names.size() && name.length() < MAX_NAME_LENGTH; at++) {
            int c = image.u8(names.offset() + at);
            if (c == 0) {
                break;
            }
            name.append(c >= ' ' && c <= '~' ? (char) c : '?');
        }
        return name.toString();
    }

    /** Local labels, and the marks that tell code from data. */
    private static boolean isAssemblerMark(String name) {
        return name.isEmpty() || name.startsWith("$") || name.startsWith(".L");
    }
}
