package dakotaraptor.vm.cpu;

import dakotaraptor.vm.memory.Ram;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Step} at a virtual address, as every call and every indirect jump must. The full way leads through
 * the TLB, the frame and its page, one load after another. So a step remembers where it was found last, and that holds
 * for as long as the {@link #stamp} does.
 */
public final class JumpCache {
    private static final int ENTRIES = 1 << 13;

    /** The words of the {@link Tlb} for fetches, and its {@link Tlb#stamp}. */
    long[] tlb = {};

    long stamp;

    private final @Nullable Step[] recent = new Step[ENTRIES];

    @Nullable
    CodePage[] codeByFrame;

    JumpCache(@Nullable CodePage[] codeByFrame) {
        this.codeByFrame = codeByFrame;
    }

    /** The step at an even {@code address}, if finding it takes no more than looking. */
    public @Nullable Step find(long address) {
        Step step = recent(address);
        return step != null ? step : lookUp(address);
    }

    /** The same, if it was found lately. */
    @Nullable
    Step recent(long address) {
        Step step = recent[slot(address)];
        return step != null && step.foundAt == address && step.foundUnder == stamp ? step : null;
    }

    /** Where the code at {@code address} lies from the start of RAM, or -1 if the TLB does not say. */
    long offsetInRam(long address) {
        int entry = Tlb.index(tlb, address);
        return tlb[entry + Tlb.FETCH_TAG] == Tlb.tag(address, 1) ? address + tlb[entry + Tlb.ADDEND] : -1;
    }

    /** Lets go of the steps, so that their pages can be collected. */
    void clear() {
        Arrays.fill(recent, null);
    }

    private @Nullable Step lookUp(long address) {
        long offset = offsetInRam(address);
        long frame = offset >>> Ram.PAGE_SHIFT;
        CodePage page = frame < codeByFrame.length ? codeByFrame[(int) frame] : null;
        Step step = page == null ? null : page.steps[Core.offsetInPage(address) >> 1];
        if (step != null) {
            step.foundAt = address;
            step.foundUnder = stamp;
            recent[slot(address)] = step;
        }
        return step;
    }

    private static int slot(long address) {
        return (int) address >> 1 & (ENTRIES - 1);
    }
}
