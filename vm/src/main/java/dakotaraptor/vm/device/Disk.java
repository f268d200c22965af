package dakotaraptor.vm.device;

import java.io.IOException;

/** What a virtio block device keeps its sectors on. Callers stay within {@link #sectors()}. */
public interface Disk {
    int SECTOR_SIZE = 512;

    long sectors();

    boolean isReadOnly();

    /** Reads {@code length} bytes, a whole number of sectors. */
    void read(long sector, byte[] into, int offset, int length) throws IOException;

    /** Writes {@code length} bytes, a whole number of sectors. They outlive the JVM once this returns. */
    void write(long sector, byte[] from, int offset, int length) throws IOException;

    /** Makes earlier writes outlive the host. */
    void flush() throws IOException;
}
