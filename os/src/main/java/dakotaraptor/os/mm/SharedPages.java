package dakotaraptor.os.mm;

import dakotaraptor.os.base.Failure;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;

/** Memory that several address spaces map at once. Its frames come on first touch, and go with its last area. */
public final class SharedPages implements Backing.Shared {
    private final Memory memory;
    private final LongLongHashMap frames = new LongLongHashMap();
    private int users;

    public SharedPages(Memory memory) {
        this.memory = memory;
    }

    @Override
    public long frame(long offset) throws Failure {
        if (!frames.containsKey(offset)) {
            frames.put(offset, memory.frames().alloc());
        }
        return frames.get(offset);
    }

    @Override
    public void read(long offset, byte[] page) {
        if (frames.containsKey(offset)) {
            memory.hardware().readBytes(frames.get(offset), page, 0, page.length);
        }
    }

    @Override
    public void retain() {
        users++;
    }

    @Override
    public void release() {
        if (--users == 0) {
            frames.forEachValue(memory.frames()::dealloc);
            frames.clear();
        }
    }
}
