package dakotaraptor.linux.file;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.vm.board.Hardware;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;

/** The frames that hold some of a file's pages. Shared mappings map these very frames. A page with none is a hole. */
final class Pages {
    private final MemoryVolume.Room room;
    private final Hardware hardware;
    private final LongLongHashMap frames = new LongLongHashMap(0);

    /** How many areas of address spaces share the frames. */
    int mappings;

    Pages(MemoryVolume.Room room) {
        this.room = room;
        this.hardware = room.memory.hardware();
    }

    boolean has(long offset) {
        return frames.containsKey(Layout.floor(offset));
    }

    int count() {
        return frames.size();
    }

    /** The offsets of the pages that have frames, in order. */
    long[] offsets() {
        return frames.keySet().toSortedArray();
    }

    /** The frame of the page at {@code offset}. A new one is full of zeros. */
    long frame(long offset) throws Failure {
        long page = Layout.floor(offset);
        if (!frames.containsKey(page)) {
            frames.put(page, room.allocFrame());
        }
        return frames.get(page);
    }

    /** Copies bytes of the pages that have frames to the start of {@code into}, and leaves the rest of it alone. */
    void read(long offset, byte[] into, int count) {
        for (int done = 0; done < count; done += inOnePage(offset + done, count - done)) {
            if (has(offset + done)) {
                hardware.readBytes(addressOf(offset + done), into, done, inOnePage(offset + done, count - done));
            }
        }
    }

    /** The reverse of {@link #read}: what would fall in a hole is left out. */
    void write(long offset, byte[] from, int count) {
        for (int done = 0; done < count; done += inOnePage(offset + done, count - done)) {
            if (has(offset + done)) {
                hardware.writeBytes(addressOf(offset + done), from, done, inOnePage(offset + done, count - done));
            }
        }
    }

    /**
     * Forgets all from {@code size} on. While the frames are mapped they are only zeroed, so that the mappings still
     * show the file if it grows again.
     */
    void cutAt(long size) {
        for (long page : offsets()) {
            if (page >= size && mappings == 0) {
                room.freeFrame(frames.removeKeyIfAbsent(page, 0));
            } else if (page + PAGE_SIZE > size) {
                long start = Math.max(page, size);
                hardware.zero(addressOf(start), inOnePage(start, PAGE_SIZE));
            }
        }
        if (frames.isEmpty()) {
            frames.trimToSize();
        }
    }

    static int inOnePage(long offset, int count) {
        return Math.min(count, PAGE_SIZE - Layout.pageOffset(offset));
    }

    private long addressOf(long offset) {
        return frames.get(Layout.floor(offset)) + Layout.pageOffset(offset);
    }
}
