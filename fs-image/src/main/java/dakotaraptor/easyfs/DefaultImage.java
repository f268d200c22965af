package dakotaraptor.easyfs;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The disk that holds the project's programs. The build packs it with {@link ImagePacker} and puts it in the jar. */
public final class DefaultImage {
    public static final int BLOCKS = EasyFileSystem.BOOK_BLOCKS;

    static final String RESOURCE = "default.img";

    private DefaultImage() {}

    /** The image up to its last block in use; the rest is zeros. Each call reads the jar again. */
    public static byte[] prefix() {
        try (InputStream image = DefaultImage.class.getResourceAsStream(RESOURCE)) {
            if (image == null) {
                throw new IOException("this build has no default image: run 'make build' or 'mvn package'");
            }
            return image.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
