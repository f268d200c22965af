package dakotaraptor.debuginfo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The functions in the symbol table, each with all its names: glibc gives most of its own two or three. */
final class Functions {
    private static final int SYMBOL_SIZE = 24;
    private static final int STT_FUNC = 2;
    private static final int STT_FILE = 4;
    private static final int STB_LOCAL = 0;
    private static final int STB_GLOBAL = 1;

    /** The name that a program would call comes first. */
    private static final Comparator<String> PLAINEST = Comparator.comparingInt(Functions::leadingUnderscores)
            .thenComparingInt(String::length)
            .thenComparing(Comparator.naturalOrder());

    private final RangeMap<Function> functions = new RangeMap<>();

    /**
     * One function.
     *
     * @param names as the linker has them, the plainest first
     * @param file the source or object file of a static function, else nothing
     * @param exported whether it is neither static nor weak, which inline functions and templates are
     */
    record Function(Range code, List<String> names, String file, boolean exported) {
        String name() {
            return names.get(0);
        }

        private Function withAlias(Function alias) {
            List<String> all = new ArrayList<>(names);
            all.addAll(alias.names);
            all.sort(PLAINEST);
            Range longer = code.end() >= alias.code.end() ? code : alias.code;
            return new Function(longer, List.copyOf(all), file + alias.file, exported || alias.exported);
        }
    }

    Functions(Sections sections) {
        Map<Long, Function> byStart = new TreeMap<>();
        Malformed.salvage(() -> read(sections, byStart));
        byStart.values().forEach(function -> functions.add(function.code(), function));
    }

    @Nullable
    Function at(long pc) {
        return functions.at(pc);
    }

    /** By their addresses. */
    List<Function> all() {
        return functions.entries().stream().map(RangeMap.Entry::value).toList();
    }

    private static void read(Sections sections, Map<Long, Function> byStart) {
        Cursor names = sections.at(".strtab", 0);
        String file = "";
        for (Cursor in = sections.at(".symtab", 0); in.remaining() >= SYMBOL_SIZE; ) {
            long name = in.u32();
            int info = in.u8();
            in.skip(3); // Its visibility and its section.
            long start = in.u64();
            long size = in.u64();
            if ((info & 0xf) == STT_FILE) {
                file = names.at(name).string();
            } else if ((info & 0xf) == STT_FUNC && sections.isCode(start)) {
                Function function = new Function(
                        new Range(start, start + Math.max(size, Short.BYTES)),
                        List.of(names.at(name).string()),
                        info >> 4 == STB_LOCAL ? file : "",
                        info >> 4 == STB_GLOBAL);
                byStart.merge(start, function, Function::withAlias);
            }
        }
    }

    private static int leadingUnderscores(String name) {
        int count = 0;
        while (name.startsWith("_", count)) {
            count++;
        }
        return count;
    }
}
