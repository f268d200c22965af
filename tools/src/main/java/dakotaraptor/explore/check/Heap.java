package dakotaraptor.explore.check;

import dakotaraptor.debuginfo.Range;
import dakotaraptor.inspect.model.Block;
import dakotaraptor.inspect.model.CallStack;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The blocks of one process's heap. One that is freed is remembered until its memory is given out again. */
final class Heap {
    private static final int BLOCK_BYTES = 192;

    private final Allowance.Share share;
    private final NavigableMap<Long, Block> live = new TreeMap<>();
    private final NavigableMap<Long, Freed> freed = new TreeMap<>();

    /** A block, and who freed it where. */
    record Freed(Block block, Who who, CallStack release) {}

    Heap(Allowance.Share share) {
        this.share = share;
    }

    void add(Block block) {
        reuse(block.memory());
        if (live.remove(block.memory().start()) != null || share.take(BLOCK_BYTES)) {
            live.put(block.memory().start(), block);
        }
    }

    /** The block that is in use and begins at the address. */
    @Nullable
    Block liveAt(long start) {
        return live.get(start);
    }

    void free(Block block, Who who, CallStack release) {
        if (live.remove(block.memory().start(), block)) {
            reuse(block.memory());
            freed.put(block.memory().start(), new Freed(block, who, release));
        }
    }

    /** The memory is in use again. */
    void reuse(Range memory) {
        Map.Entry<Long, Freed> last;
        while ((last = freed.lowerEntry(Math.max(memory.end(), memory.start() + 1))) != null
                && (last.getKey() == memory.start()
                        || last.getValue().block().memory().end() > memory.start())) {
            freed.remove(last.getKey());
            share.give(BLOCK_BYTES);
        }
    }

    @Nullable
    Freed freedAt(long address) {
        Map.Entry<Long, Freed> below = freed.isEmpty() ? null : freed.floorEntry(address);
        return below != null && below.getValue().block().memory().contains(address) ? below.getValue() : null;
    }

    /** The block that holds the address, be it in use or freed. */
    @Nullable
    Block blockAt(long address) {
        Map.Entry<Long, Block> below = live.floorEntry(address);
        if (below != null && below.getValue().memory().contains(address)) {
            return below.getValue();
        }
        Freed gone = freedAt(address);
        return gone == null ? null : gone.block();
    }
}
