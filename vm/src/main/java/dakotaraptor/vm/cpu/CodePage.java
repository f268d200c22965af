package dakotaraptor.vm.cpu;

import dakotaraptor.vm.memory.Ram;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The decoded form of 4 KiB of bytes. It belongs to those bytes and not to an address: every frame that holds them
 * shares it, with its translations, and it outlives them all.
 */
public final class CodePage {
    /** By offset in halfwords; null where nothing has been executed. */
    public final @Nullable Step[] steps = new Step[Ram.PAGE_SIZE / 2];

    /** The bytes, as they were when they were first executed. */
    final long[] words;

    /** How many frames use this page, and how many of those have since been written to. */
    int frames;

    int alteredFrames;

    /** Roughly how many bytes of the host's memory the page keeps alive. */
    int weight;

    CodePage(long[] words) {
        this.words = words;
    }

    /** Whether the page of {@code memory} that begins at word {@code start} has the same bytes. */
    boolean holds(long[] memory, int start) {
        return Arrays.equals(words, 0, words.length, memory, start, start + words.length);
    }

    /** Whether some decoded instruction lies partly within {@code length} bytes at {@code offset}. */
    boolean hasStepIn(int offset, int length) {
        for (int i = Math.max(0, offset / 2 - 1); i * 2 < offset + length; i++) {
            Step step = steps[i];
            if (step != null && step.end > offset) {
                return true;
            }
        }
        return false;
    }
}
