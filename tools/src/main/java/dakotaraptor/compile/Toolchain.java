package dakotaraptor.compile;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the host's cross compilers: those that a variable names, or else the usual ones on the search path. */
final class Toolchain {
    private static final String LINUX_VARIABLE = "RISCV_LINUX_CC";
    private static final String BARE_VARIABLE = "RISCV_CC";
    private static final List<String> LINUX_PREFIXES = List.of(
            "riscv64-linux-gnu", "riscv64-unknown-linux-gnu", "riscv64-linux-musl", "riscv64-unknown-linux-musl");

    /** The variables by which gcc and clang find headers, libraries and their own parts. */
    private static final List<String> SEARCH_VARIABLES = List.of(
            "CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH", "COMPILER_PATH", "GCC_EXEC_PREFIX");

    private final Map<String, String> environment;
    private final List<String> barePrefixes;

    Toolchain(Map<String, String> environment, List<String> barePrefixes) {
        this.environment = environment;
        this.barePrefixes = barePrefixes;
    }

    /** A compiler that has a C library for Linux. */
    @Nullable
    Compiler forLinux(Language language) throws CompileException {
        Compiler named = namedBy(LINUX_VARIABLE);
        return named != null ? named : firstOf(LINUX_PREFIXES, language == Language.C ? "-gcc" : "-g++");
    }

    /** Whether the compiler for Linux comes with the library of C++. */
    boolean hasCppLibrary() throws CompileException, IOException {
        Compiler compiler = forLinux(Language.C);
        // It answers with the bare name if it finds no such file.
        return compiler != null
                && compiler.ask(List.of("-print-file-name=libstdc++.a")).contains("/");
    }

    /** A compiler for the book's library: the one that {@code make app} takes. */
    @Nullable
    Compiler forBook() throws CompileException, IOException {
        Compiler gnu = gnuForBook();
        if (gnu != null) {
            return gnu;
        }
        Compiler clang = clang();
        return clang != null && clang.ask(List.of("--print-targets")).contains("riscv64")
                ? clang
                : namedBy(LINUX_VARIABLE);
    }

    /** A text that changes when a source in this language would be compiled by other means. It runs nothing. */
    String identity(Language language) throws CompileException {
        List<String> parts = new ArrayList<>();
        for (Compiler compiler : new Compiler[] {forLinux(language), gnuForBook(), clang()}) {
            parts.add(compiler == null ? "none" : compiler.identity());
        }
        for (String variable : SEARCH_VARIABLES) {
            parts.add(environment.getOrDefault(variable, ""));
        }
        return String.join("\n", parts);
    }

    /** How to get what is missing, for the end of a message. It names what {@code make tools} runs on this host. */
    String advice(Library wanted) {
        String command;
        if (find("pacman") != null) {
            command = "sudo pacman -S riscv64-linux-gnu-gcc";
        } else if (find("dnf") != null) {
            command = wanted == Library.BOOK ? "sudo dnf install clang lld" : null;
        } else if (find("brew") != null && find("apt-get") == null) {
            command = wanted == Library.BOOK ? "brew install riscv64-elf-gcc" : null;
        } else {
            command = "sudo apt-get install g++-riscv64-linux-gnu";
        }
        return command == null
                ? "install one, such as zig, and name it: " + LINUX_VARIABLE + "='zig cc -target riscv64-linux-musl'"
                : "'" + command + "' installs one, as does 'make tools'";
    }

    private @Nullable Compiler gnuForBook() throws CompileException {
        Compiler named = namedBy(BARE_VARIABLE);
        return named != null ? named : firstOf(barePrefixes, "-gcc");
    }

    private @Nullable Compiler clang() {
        Path clang = find("clang");
        return clang == null || find("ld.lld") == null ? null : new Compiler(clang, List.of());
    }

    /** The variable holds one path, which may have spaces, or a command and its first words. */
    private @Nullable Compiler namedBy(String variable) throws CompileException {
        String value = environment.getOrDefault(variable, "").strip();
        if (value.isEmpty()) {
            return null;
        }
        List<String> words = find(value) != null ? List.of(value) : List.of(value.split("\\s+"));
        Path program = find(words.get(0));
        if (program == null) {
            throw new CompileException(variable + " names " + words.get(0) + ", and there is no such command");
        }
        return new Compiler(program, words.subList(1, words.size()));
    }

    private @Nullable Compiler firstOf(List<String> prefixes, String suffix) {
        for (String prefix : prefixes) {
            Path program = find(prefix + suffix);
            if (program != null) {
                return new Compiler(program, List.of());
            }
        }
        return null;
    }

    private @Nullable Path find(String command) {
        boolean isPath = command.contains("/") || command.contains(File.separator);
        String searchPath = isPath ? "" : environment.getOrDefault("PATH", environment.getOrDefault("Path", ""));
        for (String folder : searchPath.split(File.pathSeparator, -1)) {
            for (String name : List.of(command, command + ".exe")) {
                if (isProgram(folder, name)) {
                    return Path.of(folder, name).toAbsolutePath();
                }
            }
        }
        return null;
    }

    private static boolean isProgram(String folder, String name) {
        try {
            Path file = Path.of(folder, name);
            return Files.isRegularFile(file) && Files.isExecutable(file);
        } catch (InvalidPathException notAName) {
            return false;
        }
    }
}
