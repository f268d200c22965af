package dakotaraptor.view;

import dakotaraptor.debuginfo.BookLines;
import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.debuginfo.Frame;
import dakotaraptor.inspect.model.KernelLines;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.elf.ElfFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The programs and source files of a run, each read once for all its machines. */
final class Shelf {
    private static final int LINES_AROUND = 4;
    private static final int LONGEST_LINE = 200;
    private static final long LARGEST_FILE = 4 << 20;

    /** A program says what its sources are called, and must not get any other file of the host's onto the page. */
    private static final Pattern SOURCE = Pattern.compile("(?i).*\\.(c|cc|cpp|cxx|h|hh|hpp|inc|s|rs)");

    private final DebugInfoCache infos = new DebugInfoCache();
    private final Map<String, List<String>> files = new HashMap<>();
    private @Nullable KernelLines kernelLines;

    /** A watcher that knows one machine's programs in their own words. */
    Sources sources(Machine machine) {
        return new Sources(machine, infos);
    }

    Program program(String name, ElfFile elf) {
        return new Program(infos.of(elf, name));
    }

    /** The lines round a place in a program, or null if it is not known to have one. */
    State.@Nullable Excerpt excerpt(Frame place) {
        if (!place.hasLine()) {
            return null;
        }
        return excerpt(place.file(), place.function(), place.line(), files.computeIfAbsent(place.path(), Shelf::read));
    }

    /** The same for an instruction of the kernel's. */
    State.@Nullable Excerpt kernelExcerpt(long pc, String routine) {
        kernelLines = kernelLines == null ? new KernelLines() : kernelLines;
        KernelLines.Line line = kernelLines.at(pc);
        if (line == null) {
            return null;
        }
        List<String> lines = files.computeIfAbsent(
                "kernel:" + line.file(),
                unused -> KernelImage.source(KernelImage.class, line.file())
                        .lines()
                        .toList());
        return excerpt(line.file(), routine, line.number(), lines);
    }

    private static State.Excerpt excerpt(String file, String function, int line, List<String> all) {
        int first = Math.max(1, line - LINES_AROUND);
        List<String> lines =
                line > all.size() ? List.of() : all.subList(first - 1, Math.min(all.size(), line + LINES_AROUND));
        return new State.Excerpt(
                file, function, line, first, lines.stream().map(Shelf::tidy).toList());
    }

    private static String tidy(String line) {
        return line.substring(0, Math.min(line.length(), LONGEST_LINE)).replace("\t", "    ");
    }

    private static List<String> read(String path) {
        String text = BookLines.source(path);
        try {
            if (text == null && SOURCE.matcher(path).matches()) {
                Path file = Path.of(path);
                if (Files.isRegularFile(file) && Files.size(file) <= LARGEST_FILE) {
                    text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
                }
            }
        } catch (IOException | InvalidPathException unreadable) {
            // The page says that it cannot be read.
        }
        return text == null ? List.of() : text.replace("\uFEFF", "").lines().toList();
    }
}
