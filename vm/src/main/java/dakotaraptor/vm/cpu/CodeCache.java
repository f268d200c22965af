package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.memory.Ram;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link CodePage} for a frame of RAM, by content, so that a forked child or a program run again is neither
 * decoded nor translated twice.
 *
 * <p>What holds: <b>every step of a page agrees with the bytes of every frame that is bound to the page.</b> A write
 * over a step unbinds the frame. A write beside the steps, to data that shares the frame, only marks it as altered,
 * and each new step is checked against the altered frames. So {@code fence.i} has nothing to do.
 */
final class CodeCache implements Ram.CodeObserver {
    /** How much of the host's memory the cache may keep alive, in bytes, unless frames hold more than half of that. */
    private static final int CAPACITY = 48 << 20;

    /** How much it may keep alive whatever the frames hold. Linux and a few large programs need a third of this. */
    private static final int MAX_CAPACITY = 192 << 20;

    private static final int PAGE_WEIGHT = 13 << 10;
    private static final int STEP_WEIGHT = 96;
    private static final int HOT_SPOT_WEIGHT = 4 << 10;
    private static final int WORDS = Ram.PAGE_SIZE / Long.BYTES;
    private static final long HASH_MULTIPLIER = 0x9e37_79b9_7f4a_7c15L;
    private static final int HASH_ROTATION = 29;
    private static final int GLANCE_STRIDE = 64;
    private static final int FIRST_FRAMES = 1024;
    private static final int RECENT_BITS = 8;

    /** By frame, as far as code has been found. A short run need not clear a table for all of RAM. */
    @Nullable
    CodePage[] bound = new CodePage[FIRST_FRAMES];

    private final Core core;
    private final Ram ram;
    private final Map<Long, CodePage> byHash = new HashMap<>();

    /** Pages by a glance at a few of their words, which spares a fork the whole hash. */
    private final @Nullable CodePage[] recent = new CodePage[1 << RECENT_BITS];

    private final BitSet altered = new BitSet();
    private long weight;
    private long capacity = CAPACITY;

    CodeCache(Core core, Ram ram) {
        this.core = core;
        this.ram = ram;
        ram.observeCode(this);
    }

    /** The step at {@code offset} in {@code frame}, or null if that instruction cannot be kept just now. */
    @Nullable
    Step stepAt(int frame, int offset) {
        if (frame >= bound.length) {
            bound = Arrays.copyOf(bound, 2 * Integer.highestOneBit(frame));
            core.jumps.codeByFrame = bound;
        }
        CodePage known = bound[frame];
        CodePage page = known != null ? known : bind(frame);
        Step step = page.steps[offset >> 1];
        return step != null ? step : decode(page, offset);
    }

    /** Allows for the translation that an engine is likely to make of a hot step. */
    void chargeForTranslation(CodePage page) {
        charge(page, HOT_SPOT_WEIGHT);
    }

    boolean isOverfull() {
        return weight > capacity;
    }

    /** Drops the pages that no frame holds, and all the others too if that is not enough. No code may be running. */
    void trim() {
        core.jumps.clear();
        Arrays.fill(recent, null);
        weight = 0;
        for (Iterator<CodePage> pages = byHash.values().iterator(); pages.hasNext(); ) {
            CodePage page = pages.next();
            if (page.frames == 0) {
                pages.remove();
            } else {
                weight += page.weight;
            }
        }
        if (weight > MAX_CAPACITY - CAPACITY / 2) {
            clear();
        }
        capacity = Math.max(CAPACITY, weight + CAPACITY / 2);
    }

    void clear() {
        for (int frame = 0; !byHash.isEmpty() && frame < bound.length; frame++) {
            unbind(frame);
        }
        byHash.clear();
        Arrays.fill(recent, null);
        weight = 0;
    }

    /** Takes the pages of a cache that will not be used again, into this empty one. */
    void inherit(CodeCache old) {
        for (CodePage page : old.byHash.values()) {
            page.frames = 0;
            page.alteredFrames = 0;
        }
        byHash.putAll(old.byHash);
        System.arraycopy(old.recent, 0, recent, 0, recent.length);
        weight = old.weight;
    }

    @Override
    public void written(int frame, int offset, int length) {
        CodePage page = bound[frame];
        if (page == null || length == Ram.PAGE_SIZE || page.hasStepIn(offset, length)) {
            unbind(frame);
        } else if (!altered.get(frame)) {
            altered.set(frame);
            page.alteredFrames++;
        }
    }

    private CodePage bind(int frame) {
        long[] memory = ram.words();
        int start = frame * WORDS;
        int slot = (int) (hash(memory, start, GLANCE_STRIDE) >>> (Long.SIZE - RECENT_BITS));
        CodePage page = recent[slot];
        if (page == null || !page.holds(memory, start)) {
            page = findOrAdd(memory, start);
            recent[slot] = page;
        }
        bound[frame] = page;
        page.frames++;
        ram.markCode(frame, true);
        core.tlbs.protectCode();
        return page;
    }

    private CodePage findOrAdd(long[] memory, int start) {
        Long hash = hash(memory, start, 1);
        CodePage page = byHash.get(hash);
        if (page == null || !page.holds(memory, start)) {
            page = new CodePage(Arrays.copyOfRange(memory, start, start + WORDS));
            charge(page, PAGE_WEIGHT);
            byHash.put(hash, page);
        }
        return page;
    }

    private void unbind(int frame) {
        CodePage page = bound[frame];
        if (page != null) {
            page.frames--;
            if (page.alteredFrames > 0 && altered.get(frame)) {
                altered.clear(frame);
                page.alteredFrames--;
            }
            bound[frame] = null;
            ram.markCode(frame, false);
            core.tlbs.restamp();
            core.endSlice();
        }
    }

    private @Nullable Step decode(CodePage page, int offset) {
        int length = Decoder.length((int) Ram.get(page.words, offset, 2));
        if (offset + length > Ram.PAGE_SIZE) {
            return null;
        }
        long bits = Ram.get(page.words, offset, length);
        if (page.alteredFrames > 0 && unbindDisagreeing(page, offset, length, bits)) {
            return null;
        }
        Step step = new Step((int) bits, offset, page, core.engine.threshold());
        page.steps[offset >> 1] = step;
        charge(page, STEP_WEIGHT);
        return step;
    }

    private boolean unbindDisagreeing(CodePage page, int offset, int length, long bits) {
        boolean any = false;
        for (int frame = altered.nextSetBit(0); frame >= 0; frame = altered.nextSetBit(frame + 1)) {
            if (bound[frame] == page && Ram.get(ram.words(), (long) frame * Ram.PAGE_SIZE + offset, length) != bits) {
                unbind(frame);
                any = true;
            }
        }
        return any;
    }

    private void charge(CodePage page, int bytes) {
        page.weight += bytes;
        weight += bytes;
        if (isOverfull()) {
            core.endSlice();
        }
    }

    private static long hash(long[] memory, int start, int stride) {
        long hash = 0;
        for (int i = start; i < start + WORDS; i += stride) {
            hash = Long.rotateLeft(hash + memory[i], HASH_ROTATION) * HASH_MULTIPLIER;
        }
        return hash;
    }
}
