package dakotaraptor.compile;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What some sources include, as the preprocessor tells it. So comments, conditions and the user's own headers all count
 * as they will in the build.
 *
 * @param files the sources themselves, and the user's own headers
 * @param libraryHeaders the names of the headers that those expect of a library, such as {@code sys/wait.h}
 */
record Includes(List<Path> files, Set<String> libraryHeaders) {
    /** A word of a rule for make, in which a backslash may stand before a space. */
    private static final Pattern WORD = Pattern.compile("(?:\\\\ |\\S)+");

    private static final Pattern LINUX_CALL = Pattern.compile("\\b(SYS_[a-z]|__NR_)");
    private static final Set<String> ONLY_OURS = Set.of("user_lib.h", "dakota.h");
    private static final Set<String> THE_COMPILERS_OWN = Set.of(
            "float.h", "iso646.h", "stdalign.h", "stdarg.h", "stdatomic.h", "stdbool.h", "stddef.h", "stdnoreturn.h");

    /** With only an empty system folder to look in, the preprocessor lists a library's header by its bare name. */
    static Includes scan(Compiler compiler, List<String> arguments, Path emptyFolder) throws IOException {
        List<String> words = new ArrayList<>(List.of("-M", "-MG", "-nostdinc", "-idirafter", emptyFolder.toString()));
        words.addAll(arguments);
        List<Path> files = new ArrayList<>();
        Set<String> libraryHeaders = new LinkedHashSet<>();
        for (String name : prerequisites(compiler.ask(words))) {
            if (Files.isRegularFile(Path.of(name))) {
                files.add(Path.of(name));
            } else {
                libraryHeaders.add(name);
            }
        }
        return new Includes(files, libraryHeaders);
    }

    /** The same with these files too: a preprocessor that gives up on a source lists nothing. */
    Includes withFiles(List<Path> more) {
        Set<Path> all = new LinkedHashSet<>(more);
        all.addAll(files);
        return new Includes(List.copyOf(all), libraryHeaders);
    }

    /** The files named in the rules that {@code -M} writes. */
    static List<String> prerequisites(String rules) {
        List<String> names = new ArrayList<>();
        for (Matcher words = WORD.matcher(rules); words.find(); ) {
            String word = words.group();
            if (!word.equals("\\") && !word.endsWith(":")) {
                names.add(word.replace("\\ ", " ").replace("\\#", "#").replace("$$", "$"));
            }
        }
        return names;
    }

    /**
     * Whether the sources were written for the book's library, which {@code offers} some headers. Linux has a {@code
     * <syscall.h>} too. That one is meant if a call is named in Linux's way, or if ours could not be enough.
     */
    boolean needBookLibrary(Predicate<String> offers) throws IOException {
        if (libraryHeaders.stream().anyMatch(ONLY_OURS::contains)
                || files.stream().anyMatch(file -> ONLY_OURS.contains(String.valueOf(file.getFileName())))) {
            return true;
        }
        if (!libraryHeaders.contains("syscall.h")
                || !libraryHeaders.stream().allMatch(offers.or(THE_COMPILERS_OWN::contains))) {
            return false;
        }
        for (Path file : files) {
            if (LINUX_CALL
                    .matcher(Files.readString(file, StandardCharsets.ISO_8859_1))
                    .find()) {
                return false;
            }
        }
        return true;
    }

    /** Refuses a file in an encoding of wide units, of which a compiler would only say that it is full of strays. */
    static void requireNarrowText(Path file) throws IOException, CompileException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(4);
        }
        // A byte-order mark, or ASCII with its zero bytes on either side.
        String shape = "";
        for (byte unit : start) {
            shape += unit == 0 ? "0" : (unit & 0xfe) == 0xfe ? "M" : "a";
        }
        String encoding = switch (shape) {
            case "MM00", "00MM", "a000", "000a" -> "UTF-32";
            case "a0a0", "0a0a" -> "UTF-16";
            default -> shape.startsWith("MM") ? "UTF-16" : null;
        };
        if (encoding != null) {
            throw new CompileException(file + " is in " + encoding + ", which compilers do not read: save it as UTF-8");
        }
    }
}
