package dakotaraptor.debuginfo;

import dakotaraptor.vm.elf.ElfFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * Tells what the programmer wrote from what came with the compiler. No file says so outright, so it goes by these:
 *
 * <ul>
 *   <li>Our own C library lies after the symbol {@code __library_start}.
 *   <li>With glibc or musl, the program is the units that have debug information and are not a library's.
 *   <li>Failing that, it is what the linker has put between the start-up code and the first function of a library.
 *   <li>In a program with neither library, it is everything.
 * </ul>
 */
final class Authorship {
    private static final String LIBRARY_START = "__library_start";

    /** Parts of the paths of the system's headers, and of the sources of the languages' libraries. */
    private static final List<String> SYSTEM_PATHS = List.of(
            "/usr/include/",
            "/usr/lib/",
            "/include/c++/",
            "/lib/gcc/",
            "/lib/gcc-cross/",
            "/lib/clang/",
            "/sysroot/",
            "-linux-gnu/include/",
            "-linux-musl/include/",
            "-elf/include/",
            "/libgcc/",
            "/libstdc++-v3/",
            "/sysdeps/",
            "/rustc/",
            "/rust/deps/",
            "/rustlib/",
            "/.cargo/registry/");

    /** Flags that glibc, musl and libgcc are built with, and programs are not. The compiler records them. */
    private static final List<String> LIBRARY_FLAGS = List.of(
            "-fgnu89-inline -fmerge-all-constants", "-fexcess-precision=standard -frounding-math", "-fbuilding-libgcc");

    private static final List<String> LIBRARY_NAMESPACES = List.of(
            "std::", "__", "core::", "alloc::", "user_lib::", "<core::", "<alloc::", "operator new", "operator delete");

    private final Dwarf dwarf;
    private final List<String> libraryFolders = new ArrayList<>(SYSTEM_PATHS);
    private final List<Range> programCode;

    Authorship(ElfFile elf, Functions functions, Dwarf dwarf) {
        this.dwarf = dwarf;
        OptionalLong libraryStart = elf.symbols().address(LIBRARY_START);
        if (libraryStart.isPresent()) {
            Malformed.salvage(() -> addOurHeaders(libraryStart.getAsLong()));
            programCode = List.of(new Range(0, libraryStart.getAsLong()));
        } else if (elf.symbols().address("__libc_start_main").isPresent()) {
            List<Range> described = Malformed.orElse(this::describedCode, List.of());
            programCode = merged(Stream.concat(described.stream(), linkedFirst(functions).stream()));
        } else {
            programCode = List.of(new Range(0, Long.MAX_VALUE));
        }
    }

    /** Ascending, and apart from each other. */
    List<Range> programCode() {
        return programCode;
    }

    boolean isLibraryFile(String path) {
        return libraryFolders.stream().anyMatch(path::contains);
    }

    /** For where no file is known. */
    static boolean isLibraryName(String demangled) {
        return demangled.equals("_start") || LIBRARY_NAMESPACES.stream().anyMatch(demangled::startsWith);
    }

    boolean isLibrary(Unit unit) {
        String producer = unit.root.text(Dw.AT_PRODUCER);
        return LIBRARY_FLAGS.stream().anyMatch(producer::contains)
                || producer.startsWith("GNU AS")
                || isLibraryFile(unit.root.text(Dw.AT_COMP_DIR) + "/" + unit.root.text(Dw.AT_NAME));
    }

    /** Our library is compiled in the folder that holds its headers. */
    private void addOurHeaders(long libraryStart) {
        Unit unit = dwarf.unitAt(libraryStart);
        if (unit != null) {
            libraryFolders.add(unit.root.text(Dw.AT_COMP_DIR) + "/include/");
            libraryFolders.add(unit.root.text(Dw.AT_COMP_DIR) + "/lib/");
        }
    }

    private List<Range> describedCode() {
        return dwarf.units().stream()
                .filter(unit -> !isLibrary(unit))
                .flatMap(unit -> unit.root.ranges().stream())
                .toList();
    }

    /** The optimiser moves {@code main} ahead of the start-up code, which ends with {@code frame_dummy}. */
    private static List<Range> linkedFirst(Functions functions) {
        List<Range> code = new ArrayList<>();
        boolean inProgram = false;
        for (Functions.Function function : functions.all()) {
            inProgram &= !beginsLibraries(function);
            if (inProgram || function.names().contains("main")) {
                code.add(function.code());
            }
            inProgram |= function.name().equals("frame_dummy");
        }
        return code;
    }

    /**
     * A library's static functions go by the name of their object file, and its others have a reserved name, if only
     * as an alias. So do the templates that a program has instantiated, but those are weak or static.
     */
    private static boolean beginsLibraries(Functions.Function function) {
        if (!function.file().isEmpty()) {
            return function.file().endsWith(".o");
        }
        return function.exported() && function.names().stream().anyMatch(name -> isLibraryName(CxxName.demangle(name)));
    }

    private static List<Range> merged(Stream<Range> ranges) {
        List<Range> merged = new ArrayList<>();
        for (Range next : ranges.sorted(Comparator.comparingLong(Range::start)).toList()) {
            Range last = merged.isEmpty() ? null : merged.get(merged.size() - 1);
            if (last != null && next.start() <= last.end()) {
                merged.set(merged.size() - 1, new Range(last.start(), Math.max(last.end(), next.end())));
            } else if (next.start() < next.end()) {
                merged.add(next);
            }
        }
        return List.copyOf(merged);
    }
}
