package dakotaraptor.cli;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;

import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dakota fs create}. It never overwrites anything, and if it fails it leaves no image behind. */
@Command(name = "create", description = "Make a new image, empty unless --programs is given.")
final class FsCreateCommand implements Callable<Integer> {
    private static final long MIN_SIZE = (long) EasyFileSystem.MIN_BLOCKS * BLOCK_SIZE;
    private static final long MAX_SIZE = (long) EasyFileSystem.MAX_BLOCKS * BLOCK_SIZE;

    @Parameters(paramLabel = "IMAGE", description = "The file to make.")
    private Path path = Path.of("");

    @Option(
            names = "--size",
            paramLabel = "SIZE",
            converter = SizeConverter.class,
            description = "The size of the image (default: 16M, as in the book).")
    private long size = (long) EasyFileSystem.BOOK_BLOCKS * BLOCK_SIZE;

    @Option(names = "--programs", description = "Include the shell and the other programs of the default image.")
    private boolean programs;

    @Override
    public Integer call() {
        if (size < MIN_SIZE || size > MAX_SIZE) {
            throw new CommandFailure("--size must be from " + SizeConverter.format(MIN_SIZE) + " to "
                    + SizeConverter.format(MAX_SIZE) + ", not " + SizeConverter.format(size));
        }
        try {
            create((int) (size / BLOCK_SIZE));
        } catch (IOException e) {
            throw new CommandFailure(path, e);
        }
        return 0;
    }

    private void create(int blocks) throws IOException {
        // An empty file, as mktemp leaves one, has nothing to lose.
        if (!Files.isRegularFile(path) || Files.size(path) > 0) {
            Files.createFile(path);
        }
        try {
            try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
                file.write(ByteBuffer.allocate(1), (long) blocks * BLOCK_SIZE - 1);
            }
            DiskImage.inFile(path, false, image -> format(image, blocks));
        } catch (IOException | RuntimeException e) {
            Files.delete(path);
            throw e;
        }
    }

    private EasyFileSystem format(DiskImage image, int blocks) {
        EasyFileSystem fs = EasyFileSystem.create(image, blocks);
        if (programs) {
            EasyFileSystem source = EasyFileSystem.open(OpenDisk.defaultImage().files());
            for (FileName name : source.list()) {
                image.put(fs, name, Objects.requireNonNull(source.find(name)).readAll());
            }
        }
        return fs;
    }
}
