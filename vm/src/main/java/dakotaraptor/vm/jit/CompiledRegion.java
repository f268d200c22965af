package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Translation;
import java.util.BitSet;

/** The superclass of every generated class. It remembers enough of its {@link Region} to make a better one. */
abstract class CompiledRegion extends Translation {
    /**
     * @param members the offsets of the region's steps
     * @param sharedChecks the offsets of the loads and stores that check the TLB for others too
     */
    record Outline(Step root, BitSet members, BitSet sharedChecks) {}

    final Outline outline;

    CompiledRegion(RegionClass origin) {
        outline = origin.outline();
    }
}
