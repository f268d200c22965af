package dakotaraptor.easyfs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The {@code user/} folder, as the packer sees it. Its {@code bin.sha256} has the hash of every source and every ELF as
 * of the last compilation, in the format of {@code sha256sum}. The ELFs are fresh if that list is still true and whole.
 */
final class ProgramFolder {
    private static final String HASHES = "bin.sha256";
    private static final String PROGRAMS = "bin/";

    /** The files that {@code user/build.sh} records. */
    private static final Pattern RECORDED =
            Pattern.compile("build\\.sh|([^/]+/)?[^/]+\\.[ch]|include/[^/]+/[^/]+\\.h|lib/[^/]+\\.(ld|s)|bin/[^/]+");

    private static final int DEPTH = 3;

    /** A line has 64 hexadecimal digits, two separating characters and a path. */
    private static final int HASH_END = 64;

    private static final int PATH_START = HASH_END + 2;

    private final Path folder;

    ProgramFolder(Path folder) {
        this.folder = folder;
    }

    /** The ELFs, sorted by name. */
    List<Path> freshPrograms() throws IOException {
        Map<String, String> recorded = recordedHashes();
        for (Map.Entry<String, String> entry : recorded.entrySet()) {
            if (!Files.isRegularFile(folder.resolve(entry.getKey()))) {
                throw stale(entry.getKey(), "is gone");
            }
            if (!hasHash(entry.getKey(), entry.getValue())) {
                throw stale(entry.getKey(), "has changed");
            }
        }
        for (String path : presentFiles()) {
            if (!recorded.containsKey(path)) {
                throw stale(path, "is new");
            }
        }
        return recorded.keySet().stream()
                .filter(path -> path.startsWith(PROGRAMS))
                .map(folder::resolve)
                .toList();
    }

    private Map<String, String> recordedHashes() throws IOException {
        if (!Files.isRegularFile(folder.resolve(HASHES))) {
            throw stale(HASHES, "is gone");
        }
        Map<String, String> hashes = new TreeMap<>();
        for (String line : Files.readAllLines(folder.resolve(HASHES))) {
            if (line.length() <= PATH_START) {
                throw stale(HASHES, "has changed");
            }
            hashes.put(line.substring(PATH_START), line.substring(0, HASH_END));
        }
        return hashes;
    }

    /** Hidden files, which editors and file managers leave around, count here no more than in the shell's wildcards. */
    private List<String> presentFiles() throws IOException {
        try (Stream<Path> files = Files.walk(folder, DEPTH, FileVisitOption.FOLLOW_LINKS)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString().replace(File.separatorChar, '/'))
                    .filter(path -> RECORDED.matcher(path).matches() && !("/" + path).contains("/."))
                    .sorted()
                    .toList();
        }
    }

    /** A source may have been checked out with CRLF line ends, which is no change. */
    private boolean hasHash(String path, String hash) throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve(path));
        return sha256(bytes).equals(hash)
                || (!path.startsWith(PROGRAMS)
                        && sha256(withUnixLineEnds(bytes)).equals(hash));
    }

    private static byte[] withUnixLineEnds(byte[] text) {
        return new String(text, ISO_8859_1).replace("\r\n", "\n").getBytes(ISO_8859_1);
    }

    private static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every Java platform has SHA-256", e);
        }
    }

    private static IOException stale(String path, String how) {
        return new IOException("user/" + path + " " + how + " since the programs were compiled: run 'make -C user'"
                + " ('make tools' installs a compiler)");
    }
}
