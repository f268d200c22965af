package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Translation;
import java.lang.invoke.MethodHandles;
import java.util.BitSet;

/** The superclass of every generated class. Beside the code, it keeps what it takes to make the region again. */
abstract class CompiledRegion extends Translation {
    // These are set once, before any step leads here.
    Tier tier = Tier.QUICK;
    int rootOffset;

    /** How many steps it has. */
    int size;

    /** The offsets of its steps. */
    final BitSet members = new BitSet();

    /** The offsets of the loads and stores that check the TLB for others too. */
    final BitSet sharedChecks = new BitSet();

    /** How often the hart was found in it. It only guides, so any thread may set it. */
    long samples;

    /** For a generated initialiser. */
    static Object[] dataOf(MethodHandles.Lookup generated) throws IllegalAccessException {
        return MethodHandles.classData(generated, "_", Object[].class);
    }

    final void describe(Region region, BitSet checks) {
        tier = region.tier;
        rootOffset = region.root.offset;
        size = region.nodes.size();
        for (Node node : region.nodes) {
            members.set(node.step.offset);
        }
        sharedChecks.or(checks);
    }

    /** In a quick region, only calls {@link #run}. {@link JvmCompilers} says why. */
    long idle(long pc, int depth) {
        return pc;
    }
}
