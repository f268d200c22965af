package dakotaraptor.compile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the library, the compiler and the flags for a request. Our flags go first, so the user's own override them.
 */
final class Recipes {
    /**
     * Without optimisation every read and write of the source is made, on its own line. Even {@code -Og} reads a
     * variable once for {@code if (p) use(p)}, and so hides that race from the explorer.
     */
    private static final List<String> LINUX_FLAGS = List.of("-O0", "-g", "-pthread");

    /**
     * RISC-V's {@code char} is unsigned, so a loop from a PC that compares one with {@code EOF} would never end. C++
     * cannot have the flag, since its library takes {@code char} arguments and was built without it.
     */
    private static final String C_FLAG = "-fsigned-char";

    /** For {@code jthread}, semaphores, latches and barriers. */
    private static final String CPP_FLAG = "-std=gnu++20";

    private final BuildCache cache;
    private final BookLibrary book;
    private final Toolchain toolchain;

    /** A command to run, the user's files that it will read, and perhaps a line for the user. */
    record Recipe(
            Compiler compiler,
            List<String> arguments,
            List<Path> ownFiles,
            @Nullable String notice) {}

    Recipes(Map<String, String> environment, BuildCache cache) throws IOException {
        this.cache = cache;
        this.book = new BookLibrary(cache);
        this.toolchain = new Toolchain(environment, book.setting("GNU_PREFIXES"));
    }

    /** A text that changes if {@link #choose} might choose otherwise for the same files. It runs nothing. */
    String identity(Request request, @Nullable Library wanted) throws CompileException {
        Language language = request.has(Language.CPP) ? Language.CPP : Language.C;
        return String.join(
                "\n", "" + wanted, toolchain.identity(language), book.identity(), "" + LINUX_FLAGS, C_FLAG, CPP_FLAG);
    }

    Recipe choose(Request request, @Nullable Library wanted) throws CompileException, IOException {
        boolean isCpp = request.has(Language.CPP);
        Compiler linux = toolchain.forLinux(isCpp ? Language.CPP : Language.C);
        if (linux == null && (isCpp || wanted == Library.LINUX)) {
            throw new CompileException(request.subject() + " needs a " + (isCpp ? "C++" : "C")
                    + " compiler for riscv64 Linux: " + toolchain.advice(Library.LINUX));
        }
        Includes includes = scan(linux != null ? linux : bookCompiler(request), request);
        boolean needsBook = wanted == null ? includes.needBookLibrary(book::hasHeader) : wanted == Library.BOOK;
        if (linux != null && !needsBook) {
            return new Recipe(linux, linuxArguments(request), includes.files(), null);
        } else if (isCpp) {
            throw new CompileException(request.subject() + " is C++, and the book's library is for C alone");
        }
        String notice = needsBook
                ? null
                : "there is no compiler for riscv64 Linux, so " + request.subject()
                        + " gets the book's small C library; " + toolchain.advice(Library.LINUX);
        Compiler compiler = bookCompiler(request);
        return new Recipe(compiler, book.arguments(compiler, request), includes.files(), notice);
    }

    private Compiler bookCompiler(Request request) throws CompileException, IOException {
        Compiler compiler = toolchain.forBook();
        if (compiler == null) {
            throw new CompileException(request.subject() + " needs a RISC-V C compiler, and there is none: "
                    + toolchain.advice(Library.BOOK));
        }
        return compiler;
    }

    private Includes scan(Compiler compiler, Request request) throws IOException, CompileException {
        List<Path> sources = request.sources().stream().map(Path::of).toList();
        if (sources.isEmpty()) {
            return new Includes(sources, Set.of());
        }
        List<String> arguments = new ArrayList<>(request.preprocessorFlags());
        arguments.addAll(request.sources());
        try (BuildCache.Draft empty = cache.draft()) {
            Includes includes = Includes.scan(compiler, arguments, empty.path()).withFiles(sources);
            for (Path file : includes.files()) {
                Includes.requireNarrowText(file);
            }
            return includes;
        }
    }

    private List<String> linuxArguments(Request request) throws CompileException, IOException {
        List<String> arguments = new ArrayList<>(LINUX_FLAGS);
        if (request.has(Language.CPP) != request.has(Language.C)) {
            arguments.add(request.has(Language.CPP) ? CPP_FLAG : C_FLAG);
        }
        arguments.addAll(request.words());
        if (request.links()) {
            arguments.add("-static");
            // The command in a variable may be a driver for C, and objects do not say which language they came from.
            boolean mayHoldCpp = request.sources().isEmpty() && toolchain.hasCppLibrary();
            if (request.has(Language.CPP) || mayHoldCpp) {
                arguments.add("-lstdc++");
            }
            arguments.add("-lm");
        }
        return arguments;
    }
}
