package dakotaraptor.compile;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/** Short texts that change when a build's inputs do. The cache names what it keeps by them. */
final class Stamps {
    static final int DIGEST_LENGTH = 16;

    /** Larger files are compilers and their libraries, which nobody edits and which take too long to read. */
    private static final long MOST_READ = 1 << 20;

    private Stamps() {}

    /** Sixteen hexadecimal digits that stand for all these texts. */
    static String digest(String... parts) {
        try {
            byte[] text = String.join("\0", parts).getBytes(StandardCharsets.UTF_8);
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text), 0, DIGEST_LENGTH / 2);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every Java platform has SHA-256", e);
        }
    }

    static String ofAll(Collection<Path> inputs) {
        StringBuilder all = new StringBuilder();
        for (Path input : inputs) {
            all.append(of(input)).append('\n');
        }
        return all.toString();
    }

    /**
     * A file goes by its contents, since an edit may keep both its size and its time. A folder goes by the names of its
     * headers, since a new one may hide a header of the system's.
     */
    static String of(Path input) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(input, BasicFileAttributes.class);
            if (attributes.isDirectory()) {
                return headersIn(input).toString();
            } else if (attributes.size() > MOST_READ || !attributes.isRegularFile()) {
                return attributes.size() + " " + attributes.lastModifiedTime().toMillis() + " " + attributes.fileKey();
            }
            byte[] contents = Files.readAllBytes(input);
            CRC32 first = new CRC32();
            CRC32C second = new CRC32C();
            first.update(contents);
            second.update(contents);
            return contents.length + " " + first.getValue() + " " + second.getValue();
        } catch (IOException gone) {
            return "unreadable";
        }
    }

    private static Set<String> headersIn(Path folder) throws IOException {
        Set<String> names = new TreeSet<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
            for (Path entry : entries) {
                String name = entry.getFileName().toString();
                if (name.endsWith(".h") || name.endsWith(".hpp")) {
                    names.add(name);
                }
            }
        }
        return names;
    }
}
