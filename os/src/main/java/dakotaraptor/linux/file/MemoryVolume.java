package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.ENOSPC;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Memory;
import java.util.function.LongSupplier;

/** A file system in memory, as Linux's tmpfs. */
final class MemoryVolume extends Volume {
    /** What all of them share: frames for their files' contents, and the JVM's heap for their names. */
    static final class Room {
        final Memory memory;
        private final int mostFrames;
        private int frames;
        private int names;

        Room(Memory memory) {
            this.memory = memory;
            this.mostFrames = memory.frames().total() / FileLimits.MEMORY_SHARE;
        }

        long allocFrame() throws Failure {
            ENOSPC.when(frames == mostFrames, "files in memory have all the room that they may");
            long frame = memory.frames().alloc();
            frames++;
            return frame;
        }

        void freeFrame(long frame) {
            memory.frames().dealloc(frame);
            frames--;
        }

        void takeNames(int count) throws Failure {
            if (names + count > FileLimits.MEMORY_NAMES) {
                throw ENOSPC.failure("too many files in memory");
            }
            names += count;
        }

        void giveBackNames(int count) {
            names -= count;
        }
    }

    final Room room;

    MemoryVolume(int device, LongSupplier date, Room room) {
        super(device, date);
        this.room = room;
    }

    @Override
    Usage usage() {
        int free = Math.min(room.mostFrames - room.frames, room.memory.frames().free());
        int files = FileLimits.MEMORY_NAMES;
        return new Usage(
                TMPFS_MAGIC, PAGE_SIZE, room.mostFrames, free, files, files - room.names, FileLimits.NAME_BYTES);
    }
}
