package dakotaraptor.linux.file;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import java.util.Arrays;

/** A file whose contents are frames of the machine. They are freed once it has no name and is not open or mapped. */
final class MemoryFile extends RegularFile {
    private final Pages pages;
    private long size;
    private int timesOpen;

    MemoryFile(MemoryVolume volume, int permissions) {
        super(volume, volume.nextInode(), permissions);
        this.pages = new Pages(volume.room);
        this.modified = volume.now();
    }

    @Override
    long size() {
        return size;
    }

    @Override
    long allocated() {
        return (long) pages.count() * PAGE_SIZE;
    }

    @Override
    long mostBytes() {
        return FileLimits.MEMORY_FILE_BYTES;
    }

    @Override
    Resource open(int flags) {
        timesOpen++;
        return () -> {
            timesOpen--;
            freeIfLost();
        };
    }

    @Override
    void addLinks(int count) {
        super.addLinks(count);
        freeIfLost();
    }

    @Override
    void readAt(long offset, byte[] into, int count) {
        Arrays.fill(into, 0, count, (byte) 0);
        pages.read(offset, into, count);
    }

    @Override
    int writeAt(long offset, byte[] from, int count) {
        int fits = fillHoles(offset, count);
        if (fits > 0) {
            pages.write(offset, from, fits);
            size = Math.max(size, offset + fits);
        }
        return fits;
    }

    @Override
    void resize(long newSize) {
        pages.cutAt(Math.min(size, newSize));
        size = newSize;
    }

    @Override
    long frame(long offset) throws Failure {
        return pages.frame(offset);
    }

    @Override
    void addMappings(int count) {
        pages.mappings += count;
        if (pages.mappings == 0) {
            pages.cutAt(size);
        }
    }

    @Override
    void sync() {}

    /** Gives frames to a range from its start, and returns how many of its bytes have one. */
    private int fillHoles(long offset, int count) {
        int done = 0;
        try {
            while (done < count) {
                pages.frame(offset + done);
                done += Pages.inOnePage(offset + done, count - done);
            }
            return done;
        } catch (Failure full) {
            return done;
        }
    }

    /** A mapping keeps its file open, so this counts those too. */
    private void freeIfLost() {
        if (links() == 0 && timesOpen == 0) {
            resize(0);
        }
    }
}
