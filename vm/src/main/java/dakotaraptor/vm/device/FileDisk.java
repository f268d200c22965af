package dakotaraptor.vm.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * A raw image in a host file. Nothing is buffered: each write has reached the host's kernel, in order, when it
 * returns. It holds an {@link ImageLock} until it is closed.
 */
public final class FileDisk implements Disk, AutoCloseable {
    private final FileChannel file;
    private final boolean readOnly;
    private final long sectors;

    private FileDisk(FileChannel file, boolean readOnly) throws IOException {
        this.file = file;
        this.readOnly = readOnly;
        this.sectors = (file.size() + SECTOR_SIZE - 1) / SECTOR_SIZE;
    }

    /**
     * Opens an existing image. A last sector that the file fills only in part reads as if padded with zeroes.
     *
     * @throws IOException with a message for the user that names the file and the cause
     */
    public static FileDisk open(Path path, boolean readOnly) throws IOException {
        return open(path, readOnly, notice -> {});
    }

    /** The same, with a line for {@code notices} if the host cannot lock the file. */
    public static FileDisk open(Path path, boolean readOnly, Consumer<String> notices) throws IOException {
        FileChannel file = openChannel(path, readOnly);
        try {
            Runnable warn = () -> notices.accept(path + ": the host cannot lock it, so let nothing else use it now");
            if (!lock(file, readOnly, warn)) {
                throw new IOException(
                        path + ": the image is in use by " + (readOnly ? "a writer" : "another writer or a reader"));
            }
            return new FileDisk(file, readOnly);
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    private static FileChannel openChannel(Path path, boolean readOnly) throws IOException {
        if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new IOException(path + (Files.isDirectory(path) ? ": is a directory" : ": not a regular file"));
        }
        try {
            // A reader writes nothing, but needs the right in order to see QEMU's lock.
            return readOnly && !Files.isWritable(path)
                    ? FileChannel.open(path, StandardOpenOption.READ)
                    : FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
        } catch (NoSuchFileException e) {
            throw new IOException(path + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new IOException(path + ": permission denied", e);
        }
    }

    /** Returns false if the image is in use. */
    static boolean lock(FileChannel file, boolean readOnly, Runnable warn) {
        try {
            return ImageLock.take(file, readOnly);
        } catch (IOException noLocks) {
            warn.run();
            return true;
        }
    }

    @Override
    public long sectors() {
        return sectors;
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public void read(long sector, byte[] into, int offset, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(into, offset, length);
        while (buffer.hasRemaining()) {
            if (file.read(buffer, sector * SECTOR_SIZE + buffer.position() - offset) < 0) {
                Arrays.fill(into, buffer.position(), buffer.limit(), (byte) 0);
                return;
            }
        }
    }

    @Override
    public void write(long sector, byte[] from, int offset, int length) throws IOException {
        if (readOnly) {
            throw new IOException("the disk is read-only");
        }
        ByteBuffer buffer = ByteBuffer.wrap(from, offset, length);
        while (buffer.hasRemaining()) {
            file.write(buffer, sector * SECTOR_SIZE + buffer.position() - offset);
        }
    }

    @Override
    public void flush() throws IOException {
        if (!readOnly) {
            file.force(false);
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
