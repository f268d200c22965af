package dakotaraptor.vm.device;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;

/**
 * A disk in memory that starts as the given bytes followed by zeroes. The array is neither copied nor written, so a
 * disk costs nothing to create and many may share one.
 */
public final class MemoryDisk implements Disk {
    private final OverlayDisk contents;

    public MemoryDisk(byte[] prefix, long sectors) {
        if (prefix.length > sectors * SECTOR_SIZE) {
            throw new IllegalArgumentException(prefix.length + " bytes do not fit in " + sectors + " sectors");
        }
        contents = new OverlayDisk(new Original(prefix, sectors));
    }

    @Override
    public long sectors() {
        return contents.sectors();
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public void read(long sector, byte[] into, int offset, int length) {
        try {
            contents.read(sector, into, offset, length);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(long sector, byte[] from, int offset, int length) {
        contents.write(sector, from, offset, length);
    }

    @Override
    public void flush() {}

    /** What the disk held before any write. */
    private static final class Original implements Disk {
        private final byte[] prefix;
        private final long sectors;

        Original(byte[] prefix, long sectors) {
            this.prefix = prefix;
            this.sectors = sectors;
        }

        @Override
        public long sectors() {
            return sectors;
        }

        @Override
        public boolean isReadOnly() {
            return true;
        }

        @Override
        public void read(long sector, byte[] into, int offset, int length) {
            int start = (int) Math.min(sector * SECTOR_SIZE, prefix.length);
            int present = Math.min(length, prefix.length - start);
            System.arraycopy(prefix, start, into, offset, present);
            Arrays.fill(into, offset + present, offset + length, (byte) 0);
        }

        @Override
        public void write(long sector, byte[] from, int offset, int length) throws IOException {
            throw new IOException("the disk is read-only");
        }

        @Override
        public void flush() {}
    }
}
