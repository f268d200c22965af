package dakotaraptor.os.mm;

import static dakotaraptor.os.mm.Layout.PAGE_SHIFT;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.RecycleAllocator;
import dakotaraptor.vm.board.Hardware;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;

/** Hands out the frames of physical memory, each known by its address. */
public final class FrameAllocator {
    private final Hardware hardware;
    private final long start;
    private final RecycleAllocator frames;

    /** For each frame that has more than one owner, how many more. */
    private final LongIntHashMap sharers = new LongIntHashMap();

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

    /** Gives the frame one more owner. It is free again once each has called {@link #dealloc}. */
    public long share(long frame) {
        sharers.addToValue(frame, 1);
        return frame;
    }

    boolean isShared(long frame) {
        return !sharers.isEmpty() && sharers.containsKey(frame);
    }

    public void dealloc(long frame) {
        if (!isShared(frame)) {
            frames.dealloc((int) ((frame - start) >> PAGE_SHIFT));
        } else if (sharers.addToValue(frame, -1) == 0) {
            sharers.remove(frame);
        }
    }

    public int total() {
        return frames.limit();
    }

    public int free() {
        return frames.limit() - frames.used();
    }
}
