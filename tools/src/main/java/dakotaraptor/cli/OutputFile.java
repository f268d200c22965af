package dakotaraptor.cli;

import dakotaraptor.compile.Builder;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** A file that a flag writes. A forgotten argument makes the flag take the next word, so some files are spared. */
final class OutputFile {
    /** The first bytes of an ELF file and of an easy-fs image. */
    private static final List<String> PRECIOUS = List.of("7f454c46", "0100803b");

    private OutputFile() {}

    /** Creates or empties the file, or else refuses and changes nothing. */
    static OutputStream open(String flag, Path file) {
        try {
            if (Files.isRegularFile(file) && isPrecious(file)) {
                throw new CommandFailure(file + ": " + flag + " will not overwrite a program or a disk image");
            }
            return Files.newOutputStream(file);
        } catch (IOException e) {
            throw new CommandFailure(file, e);
        }
    }

    private static boolean isPrecious(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Builder.isSource(file.toString())
                    || PRECIOUS.contains(HexFormat.of().formatHex(in.readNBytes(Integer.BYTES)));
        }
    }
}
