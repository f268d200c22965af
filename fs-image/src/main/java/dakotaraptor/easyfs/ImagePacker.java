package dakotaraptor.easyfs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * The build step that makes the {@link DefaultImage}: {@code ImagePacker USER_FOLDER CLASSES_FOLDER}. The same programs
 * always give the same bytes.
 */
public final class ImagePacker {
    private ImagePacker() {}

    public static void main(String[] arguments) throws IOException {
        Path image = Path.of(arguments[1], DefaultImage.class.getPackageName().split("\\."))
                .resolve(DefaultImage.RESOURCE);
        // If packing fails, no image of older programs may stay behind for an IDE to run.
        Files.deleteIfExists(image);
        Files.createDirectories(image.getParent());
        Files.write(image, pack(Path.of(arguments[0])));
    }

    /** Returns the used part of an image of the programs in {@code user}, unless one of them is out of date. */
    static byte[] pack(Path user) throws IOException {
        Prefix prefix = new Prefix();
        EasyFileSystem fs = EasyFileSystem.create(prefix, DefaultImage.BLOCKS);
        for (Path program : new ProgramFolder(user).freshPrograms()) {
            FileName name = FileName.of(program.getFileName().toString());
            if (name == null) {
                throw new IOException(program + ": a name on the disk has at most " + FileName.MAX_LENGTH + " bytes");
            }
            if (!fs.put(name, Files.readAllBytes(program))) {
                throw new IOException(program + " does not fit on the default image");
            }
        }
        return Arrays.copyOf(prefix.bytes, prefix.used);
    }

    /** A disk in memory that knows how far it has been written. */
    private static final class Prefix implements BlockDevice {
        private final byte[] bytes = new byte[DefaultImage.BLOCKS * BLOCK_SIZE];
        private int used;

        @Override
        public void readBlock(int blockId, byte[] into) {
            System.arraycopy(bytes, blockId * BLOCK_SIZE, into, 0, BLOCK_SIZE);
        }

        @Override
        public void writeBlock(int blockId, byte[] from) {
            System.arraycopy(from, 0, bytes, blockId * BLOCK_SIZE, BLOCK_SIZE);
            used = Math.max(used, (blockId + 1) * BLOCK_SIZE);
        }
    }
}
