package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Translation;
import org.jspecify.annotations.Nullable;

/**
 * What generated code uses to make a guest's call a JVM call, so that the host predicts the return. It is only a
 * guess: the caller goes on if the callee comes back with the expected pc, and the JVM's stack holds no guest state,
 * so it can be unwound at any time. That happens at the end of each slice, and when calls nest too deeply.
 */
final class Calls {
    /** At about a kilobyte for each level while the JVM still interprets, this fits the smallest usual stack. */
    static final int MAX_DEPTH = 128;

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
        return core.dispatch(pc, returnAddress, depth + 1);
    }
}
