package dakotaraptor.vm.device;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** A writable view of another disk, which is only ever read: written sectors stay in memory and go with the view. */
public final class OverlayDisk implements Disk {
    private final Disk base;
    private final Map<Long, byte[]> written = new HashMap<>();

    public OverlayDisk(Disk base) {
        this.base = base;
    }

    @Override
    public long sectors() {
        return base.sectors();
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public void read(long sector, byte[] into, int offset, int length) throws IOException {
        base.read(sector, into, offset, length);
        for (int done = 0; done < length; done += SECTOR_SIZE) {
            byte[] newer = written.get(sector + done / SECTOR_SIZE);
            if (newer != null) {
                System.arraycopy(newer, 0, into, offset + done, SECTOR_SIZE);
            }
        }
    }

    @Override
    public void write(long sector, byte[] from, int offset, int length) {
        for (int done = 0; done < length; done += SECTOR_SIZE) {
            Long number = sector + done / SECTOR_SIZE;
            byte[] copy = written.get(number);
            if (copy == null) {
                copy = new byte[SECTOR_SIZE];
                written.put(number, copy);
            }
            System.arraycopy(from, offset + done, copy, 0, SECTOR_SIZE);
        }
    }

    @Override
    public void flush() {}
}
