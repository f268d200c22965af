package dakotaraptor.compile;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The C library of {@code user/}. The jar holds its sources, which are unpacked into the cache and compiled there once
 * for each compiler. It also holds {@code build.sh}, whose settings are the flags, and {@code bin.sha256}, which lists
 * the files with their hashes.
 */
final class BookLibrary {
    private static final String RESOURCES = "user/";
    private static final String SCRIPT = "build.sh";

    /** The library is all in one, and with {@code -pipe} the assembler would read the stack probes alone. */
    private static final List<String> DROPPED = List.of("-lm", "-lpthread", "-pthread", "-pipe");

    /** A line of {@code bin.sha256} has 64 digits and two spaces before the path. */
    private static final int PATH_START = 66;

    private final BuildCache cache;
    private final String script;
    private final List<String> files = new ArrayList<>();
    private final StringBuilder hashes = new StringBuilder();

    BookLibrary(BuildCache cache) throws IOException {
        this.cache = cache;
        this.script = new String(resource(SCRIPT), StandardCharsets.UTF_8);
        for (String line : new String(resource("bin.sha256"), StandardCharsets.UTF_8).split("\n", 0)) {
            String file = line.substring(PATH_START).strip();
            if (file.startsWith("lib/") || file.startsWith("include/") || file.equals(SCRIPT)) {
                files.add(file);
                hashes.append(line);
            }
        }
    }

    /** A text that changes with any of the library's files or flags. */
    String identity() {
        return hashes.toString();
    }

    boolean hasHeader(String name) {
        return files.contains("include/" + name);
    }

    /** The words that the script's line {@code NAME='...'} sets. */
    List<String> setting(String name) {
        String opening = "\n" + name + "='";
        int start = script.indexOf(opening);
        if (start < 0) {
            return List.of();
        }
        start += opening.length();
        String value = script.substring(start, script.indexOf('\'', start)).strip();
        return value.isEmpty() ? List.of() : List.of(value.split("\\s+"));
    }

    /** The words that make {@code compiler} carry out the request on this library, which is ready by then. */
    List<String> arguments(Compiler compiler, Request request) throws IOException, CompileException {
        boolean isClang = compiler.isClang();
        List<String> common = compileFlags(compiler, isClang);
        Path folder = install(compiler, common);
        List<String> arguments = within(folder, common);
        arguments.addAll(setting("PROGRAM_FLAGS"));
        arguments.addAll(
                request.words().stream().filter(word -> !DROPPED.contains(word)).toList());
        if (request.links()) {
            arguments.addAll(within(folder, setting("LINK")));
            arguments.addAll(setting(isClang ? "CLANG_LINK" : "GCC_LINK"));
            for (String source : sources()) {
                arguments.add(folder.resolve(objectOf(source)).toString());
            }
            arguments.addAll(isClang ? List.of() : List.of("-lgcc"));
        }
        return arguments;
    }

    private List<String> compileFlags(Compiler compiler, boolean isClang) throws IOException {
        List<String> flags = new ArrayList<>(setting("MACHINE"));
        flags.addAll(isClang ? setting("CLANG_MACHINE") : List.of());
        flags.addAll(setting("COMPILE"));
        flags.addAll(isClang ? List.of() : setting("GCC_COMPILE"));
        String headers = isClang
                ? compiler.ask(List.of("-print-resource-dir")).strip() + "/include"
                : compiler.ask(List.of("-print-file-name=include")).strip();
        flags.addAll(List.of("-isystem", headers));
        return flags;
    }

    /** The script runs in {@code user/}, so its paths start from there. */
    private List<String> within(Path folder, List<String> flags) {
        List<String> moved = new ArrayList<>();
        for (String flag : flags) {
            if (flag.equals("-Iinclude")) {
                moved.add("-I" + folder.resolve("include"));
            } else {
                moved.add(files.contains(flag) ? folder.resolve(flag).toString() : flag);
            }
        }
        moved.add(debugName(folder, folder));
        return moved;
    }

    /** A cache that moves from run to run is kept out of the program, whose bytes a schedule's token vouches for. */
    private String debugName(Path now, Path later) {
        return "-ffile-prefix-map=" + now + "=" + (cache.lasts() ? later : "user");
    }

    private Path install(Compiler compiler, List<String> flags) throws IOException, CompileException {
        String name = "lib-" + Stamps.digest(identity(), compiler.identity(), compiler.ask(List.of("--version")));
        Path installed = cache.find(name);
        if (installed != null) {
            if (isWhole(installed)) {
                return installed;
            }
            cache.remove(installed);
        }
        try (BuildCache.Draft draft = cache.draft()) {
            for (String file : files) {
                Files.createDirectories(draft.path().resolve(file).getParent());
                Files.write(draft.path().resolve(file), resource(file));
            }
            List<String> arguments = new ArrayList<>(flags);
            arguments.addAll(setting("LIBRARY_FLAGS"));
            arguments.addAll(List.of(debugName(draft.path(), cache.place(name)), "-w", "-c"));
            arguments.addAll(sources());
            if (compiler.run(draft.path(), arguments).status() != 0) {
                throw new CompileException(compiler.program() + " cannot compile the book's C library");
            }
            return draft.publish(name);
        }
    }

    private boolean isWhole(Path folder) {
        return files.stream().allMatch(file -> Files.exists(folder.resolve(file)))
                && sources().stream().allMatch(source -> Files.exists(folder.resolve(objectOf(source))));
    }

    private List<String> sources() {
        return files.stream().filter(file -> file.endsWith(".c")).toList();
    }

    private static String objectOf(String source) {
        return source.substring(source.lastIndexOf('/') + 1, source.length() - ".c".length()) + ".o";
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = BookLibrary.class.getResourceAsStream(RESOURCES + name)) {
            if (in == null) {
                throw new IOException("this build lacks user/" + name + ": run 'make build' or 'mvn package'");
            }
            return in.readAllBytes();
        }
    }
}
