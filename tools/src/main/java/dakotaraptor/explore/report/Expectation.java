package dakotaraptor.explore.report;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The output that every run should have. Carriage returns count neither here nor there. */
public final class Expectation {
    private final String name;
    private final byte[] bytes;

    private Expectation(String name, byte[] bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    public static Expectation read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(Printout.MOST_BYTES + 1);
            if (bytes.length > Printout.MOST_BYTES) {
                throw new IOException("--expect takes a file of at most " + (Printout.MOST_BYTES >> 20) + " MiB");
            }
            String text = new String(bytes, StandardCharsets.ISO_8859_1).replace("\r", "");
            return new Expectation(file.toString(), text.getBytes(StandardCharsets.ISO_8859_1));
        }
    }

    String name() {
        return name;
    }

    int length() {
        return bytes.length;
    }

    boolean hasAt(int index, int value) {
        return index < bytes.length && bytes[index] == (byte) value;
    }

    List<String> lines() {
        return Printout.linesOf(bytes);
    }
}
