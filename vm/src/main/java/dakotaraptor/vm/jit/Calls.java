package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Translation;
import org.jspecify.annotations.Nullable;

/**
 * What generated code uses to go from one region to the next without {@link Core#dispatch}, whose one indirect call
 * the host cannot predict.
 *
 * <p>A guest's call is a JVM call. That is only a guess: the caller goes on if the callee comes back with the expected
 * pc. Any other way out of a region is a <i>hop</i>: a JVM call whose result is simply returned. The JVM's stack holds
 * no guest state, so it can be unwound at any time, and is when a slice ends or the stack grows deep.
 *
 * <p>A {@code depth} counts frames in its high bits, and in its low bits the hops since the latest call.
 */
final class Calls {
    /** What a frame adds to a depth. */
    static final int FRAME = 8;

    /** What a hop adds. */
    static final int HOP = FRAME + 1;

    /** The depth at which no more hops are made. */
    static final int MAX_HOPS = FRAME - 1;

    /** At about a kilobyte for each frame while the JVM still interprets, this fits the smallest usual stack. */
    private static final int MAX_DEPTH = 160 * FRAME;

    private Calls() {}

    /** What to call for {@code step}, or null to leave the call to {@link #finish}. */
    static @Nullable Translation callee(@Nullable Step step, int depth) {
        return step == null || depth >= MAX_DEPTH ? null : step.translation;
    }

    /** Runs a call that has got as far as {@code pc} until it returns or the slice ends, and returns the pc then. */
    static long finish(Core core, long pc, long returnAddress, int depth) {
        if (depth >= MAX_DEPTH) {
            core.endSlice();
        }
        return core.dispatch(pc, returnAddress, (depth | (FRAME - 1)) + 1);
    }

    /** Where to hop for {@code pc}, or null to return it. With no call below, a hop may even start a new slice. */
    static @Nullable Translation successor(Core core, long pc, int depth) {
        int hops = depth & (FRAME - 1);
        if (hops == MAX_HOPS || (core.fuel <= 0 && !(depth == hops * HOP && core.renewSlice()))) {
            return null;
        }
        Step step = core.jumps.find(pc);
        return step == null ? null : step.translation;
    }
}
