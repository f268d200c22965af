package dakotaraptor.os.mm;

import static dakotaraptor.os.mm.Layout.PAGE_SHIFT;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.RecycleAllocator;
import dakotaraptor.vm.board.Hardware;

/** Hands out the frames of physical memory, each known by its address. */
public final class FrameAllocator {
    private final Hardware hardware;
    private final long start;
    private final RecycleAllocator frames;

    FrameAllocator(Hardware hardware, long start, long end) {
        this.hardware = hardware;
        this.start = start;
        this.frames = new RecycleAllocator("frames", (int) ((end - start) >> PAGE_SHIFT));
    }

    /** A frame of zeros. */
    public long alloc() throws Failure {
        long frame = allocUninitialized();
        hardware.zero(frame, PAGE_SIZE);
        return frame;
    }

    /** A frame that holds what {@code original} holds. */
    long allocCopyOf(long original) throws Failure {
        long frame = allocUninitialized();
        hardware.copy(original, frame, PAGE_SIZE);
        return frame;
    }

    private long allocUninitialized() throws Failure {
        return start + ((long) frames.alloc() << PAGE_SHIFT);
    }

    public void dealloc(long frame) {
        frames.dealloc((int) ((frame - start) >> PAGE_SHIFT));
    }

    public int total() {
        return frames.limit();
    }

    public int free() {
        return frames.limit() - frames.used();
    }
}
