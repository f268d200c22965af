package dakotaraptor.cli;

import dakotaraptor.vm.device.Disk;
import dakotaraptor.vm.device.OverlayDisk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A view of a disk that holds writes back until {@link #flush}. They then go out in their order, on which easy-fs
 * relies to stay consistent.
 */
final class StagedDisk implements Disk {
    private final Disk base;
    private final List<Write> writes = new ArrayList<>();
    private Disk view;

    @FunctionalInterface
    private interface Write {
        void make() throws IOException;
    }

    StagedDisk(Disk base) {
        this.base = base;
        this.view = new OverlayDisk(base);
    }

    @Override
    public long sectors() {
        return base.sectors();
    }

    @Override
    public boolean isReadOnly() {
        return base.isReadOnly();
    }

    @Override
    public void read(long sector, byte[] into, int offset, int length) throws IOException {
        view.read(sector, into, offset, length);
    }

    @Override
    public void write(long sector, byte[] from, int offset, int length) throws IOException {
        byte[] bytes = Arrays.copyOfRange(from, offset, offset + length);
        view.write(sector, bytes, 0, length);
        writes.add(() -> base.write(sector, bytes, 0, length));
    }

    @Override
    public void flush() throws IOException {
        for (Write write : writes) {
            write.make();
        }
        writes.clear();
        view = new OverlayDisk(base);
    }
}
