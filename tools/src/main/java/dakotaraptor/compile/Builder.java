package dakotaraptor.compile;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compiles for this kernel: {@link #program} one source through the cache, {@link #compile} whatever a user would tell
 * a compiler. The compiler runs in the current folder on the names as they were typed, and its messages go straight to
 * standard error.
 *
 * <p>Which files a source depends on is known only once it has been compiled. So the cache has two entries for it. One,
 * named by the source's path, the compilers and the flags, lists the files that the last build read. The other holds
 * the program, and is named by all that and the state of those files.
 */
public final class Builder {
    /** Beside a program in the cache: what the user was told when it was built, and is told again. */
    private static final String NOTICE = ".notice";

    private final BuildCache cache;
    private final Recipes recipes;
    private final Consumer<String> notices;

    /** {@code notices} gets a line when a source is built otherwise than its author may expect. */
    public Builder(Map<String, String> environment, Consumer<String> notices) throws IOException {
        this.cache = BuildCache.open(environment);
        this.recipes = new Recipes(environment, cache);
        this.notices = notices;
    }

    /** Whether this is the name of a C or C++ file. */
    public static boolean isSource(String name) {
        return Language.of(name) != null;
    }

    /** Runs the compiler on {@code words} and returns its status. With no {@code library}, the sources choose. */
    public int compile(List<String> words, @Nullable Library library) throws CompileException, IOException {
        Recipes.Recipe recipe = recipes.choose(Request.of(words), library);
        tell(recipe.notice());
        return recipe.compiler().runInOpen(recipe.arguments());
    }

    /** Returns the ELF of a source, whose name is the source's without its ending. */
    public Path program(String source, @Nullable Library library) throws CompileException, IOException {
        // A compiler would take these for a flag, and for a file of flags.
        String word = source.startsWith("-") || source.startsWith("@") ? "./" + source : source;
        Request request = Request.of(List.of(word));
        String key = Stamps.digest(Path.of("").toAbsolutePath().toString(), word, recipes.identity(request, library));
        String name = nameOf(source);
        Path entry = lookUp(key, name);
        if (entry == null) {
            entry = build(key, name, request, library);
        } else if (Files.exists(entry.resolve(NOTICE))) {
            tell(Files.readString(entry.resolve(NOTICE)));
        }
        return entry.resolve(name);
    }

    private static String nameOf(String source) {
        String file = Path.of(source).getFileName().toString();
        String name = file.substring(0, file.lastIndexOf('.'));
        return name.isEmpty() || name.startsWith(".") ? "a.out" : name;
    }

    private @Nullable Path lookUp(String key, String name) throws IOException {
        Path list = cache.find("inputs-" + key);
        if (list == null) {
            return null;
        }
        List<Path> inputs = new ArrayList<>();
        for (String line : Files.readAllLines(list)) {
            inputs.add(Path.of(line));
        }
        Path entry = cache.find(entryName(key, Stamps.ofAll(inputs)));
        if (entry != null && !Files.isRegularFile(entry.resolve(name))) {
            cache.remove(entry); // Something that cleans up old files has been here.
            return null;
        }
        return entry;
    }

    private Path build(String key, String name, Request request, @Nullable Library library)
            throws CompileException, IOException {
        long start = System.currentTimeMillis();
        Recipes.Recipe recipe = recipes.choose(request, library);
        tell(recipe.notice());
        try (BuildCache.Draft draft = cache.draft();
                BuildCache.Draft scratch = cache.draft()) {
            Path rules = scratch.path().resolve("rules");
            List<String> arguments = new ArrayList<>(recipe.arguments());
            // The compiler lists the headers that it read in a file, and the linker its libraries on standard output.
            arguments.addAll(List.of("-MD", "-MF", rules.toString(), "-Wl,-t"));
            arguments.addAll(List.of("-o", draft.path().resolve(name).toString()));
            Compiler.Run run = recipe.compiler().run(Path.of("").toAbsolutePath(), arguments);
            if (run.status() != 0 || !Files.isRegularFile(draft.path().resolve(name))) {
                throw new CompileException(request.subject() + " did not compile");
            }
            if (recipe.notice() != null) {
                Files.writeString(draft.path().resolve(NOTICE), recipe.notice());
            }
            Set<Path> inputs = inputs(recipe.ownFiles(), rules, run.output());
            String state = Stamps.ofAll(inputs);
            if (changedSince(start, recipe.ownFiles())) {
                state += System.nanoTime(); // Nobody can say which version was compiled, so no later run may find it.
            }
            Path entry = draft.publish(entryName(key, state));
            Path list = Files.write(
                    scratch.path().resolve("inputs"),
                    inputs.stream().map(Path::toString).toList());
            scratch.publishFile(list, "inputs-" + key);
            cache.trim();
            return entry;
        }
    }

    private static String entryName(String key, String stateOfInputs) {
        return "program-" + Stamps.digest(key, stateOfInputs);
    }

    /** The user's files and their folders, every header, and what the linker read but for temporary files. */
    private static Set<Path> inputs(List<Path> ownFiles, Path rules, String linkerOutput) throws IOException {
        Set<Path> inputs = new LinkedHashSet<>();
        for (Path file : ownFiles) {
            inputs.addAll(List.of(file.toAbsolutePath(), file.toAbsolutePath().resolveSibling(".")));
        }
        List<String> names = new ArrayList<>(linkerOutput.lines().toList());
        if (Files.exists(rules)) {
            names.addAll(Includes.prerequisites(new String(Files.readAllBytes(rules), StandardCharsets.UTF_8)));
        }
        for (String name : names) {
            // Some linkers name the member of an archive, as in libc.a(puts.o).
            Path file = Path.of(name.replaceFirst("\\([^/]*\\)$", ""));
            if (Files.isRegularFile(file)) {
                inputs.add(file.toAbsolutePath());
            }
        }
        return inputs;
    }

    private static boolean changedSince(long start, List<Path> files) {
        long now = System.currentTimeMillis();
        return files.stream().map(file -> file.toFile().lastModified()).anyMatch(time -> time > start && time <= now);
    }

    private void tell(@Nullable String notice) {
        if (notice != null) {
            notices.accept(notice);
        }
    }
}
