package dakotaraptor.debuginfo;

import dakotaraptor.vm.elf.ElfFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The source lines of one of the book's programs. Those carry no debug information, so {@code user/build.sh} writes a
 * table for each into {@code user/lines}, and the jar holds that and the source.
 *
 * <p>A table's first line is the SHA-256 of the ELF that it describes. Each other is an address, and then the file and
 * the line of the code from there on, unless that is the library's.
 */
public final class BookLines {
    /** How the path of one of the book's sources begins. */
    private static final String FOLDER = "book:";

    private final NavigableMap<Long, List<String>> rows = new TreeMap<>();

    /** Has no lines, unless the file is exactly the book's program of that name. */
    BookLines(String name, ElfFile elf) {
        String table = name.matches("[\\w-]+") ? resource("/lines/" + name) : null;
        if (table != null && table.startsWith(sha256(elf.bytes()))) {
            table.lines()
                    .skip(1)
                    .map(row -> List.of(row.split(" ", -1)))
                    .forEach(words -> rows.put(Long.parseLong(words.get(0), 16), words));
        }
    }

    /** The text of a file that a table names, or null for any other path. */
    public static @Nullable String source(String path) {
        return path.matches(FOLDER + "(/\\w[\\w.-]*)+") ? resource(path.substring(FOLDER.length())) : null;
    }

    /** The frame of the instruction at {@code pc}, with its line if the table has one. */
    Frame place(Frame frame, long pc) {
        Map.Entry<Long, List<String>> row = rows.floorEntry(pc);
        if (row == null || row.getValue().size() == 1) {
            return frame;
        }
        List<String> words = row.getValue();
        return new Frame(
                frame.function(), frame.offset(), FOLDER + "/" + words.get(1), Integer.parseInt(words.get(2)), true);
    }

    private static @Nullable String resource(String path) {
        try (InputStream in = BookLines.class.getResourceAsStream("/dakotaraptor/view/user" + path)) {
            return in == null ? null : new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
