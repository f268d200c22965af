package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Engine.Heat;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The answer to one report of a hot step. It reads only steps and their links, so it may run on any thread.
 *
 * <ul>
 *   <li>Interpreted code becomes a region that ends where translations begin, so nothing is compiled twice.
 *   <li>A translation that is looked up very often is merged with those around it.
 *   <li>A shared TLB check that keeps failing, because its span crosses a page, is split up.
 * </ul>
 */
final class Job {
    private static final int MAX_STEPS = 160;

    /** A region that has been compiled, and that no step leads to yet. */
    record Result(Region region, CompiledRegion translation) {}

    final Step step;
    final Heat heat;

    /** How often the step has been reported while this job waited. */
    int urgency;

    private final Core core;
    private final @Nullable Step[] steps;

    Job(Core core, Step step, Heat heat) {
        this.core = core;
        this.step = step;
        this.heat = heat;
        steps = Objects.requireNonNull(step.page).steps;
    }

    List<Result> run(RawMemory memory) {
        List<Result> results = new ArrayList<>();
        switch (heat) {
            case INTERPRETED -> {
                if (step.translation == null) {
                    results.add(compile(step, translatedOffsets(), memory));
                }
            }
            case DISPATCHED -> {
                if (step.translation instanceof CompiledRegion old && gainsLoop(old.outline.members())) {
                    results.add(compile(step, new BitSet(), memory));
                }
            }
            case DECLINED -> {
                for (CompiledRegion.Outline old : regionsSharingCheck()) {
                    BitSet others = (BitSet) old.members().clone();
                    others.flip(0, Ram.PAGE_SIZE);
                    results.add(compile(old.root(), others, memory));
                }
            }
        }
        return results;
    }

    private Result compile(Step root, BitSet forbidden, RawMemory memory) {
        for (int limit = MAX_STEPS; ; limit = limit * 3 / 4) {
            Region region = new Region(root, forbidden, limit);
            CompiledRegion translation = RegionClass.define(core, region, memory);
            if (translation != null) {
                return new Result(region, translation);
            }
        }
    }

    /** Whether a region with no bounds but its size would keep control from leaving and coming back to the step. */
    private boolean gainsLoop(BitSet members) {
        Region merged = new Region(step, new BitSet(), MAX_STEPS);
        for (Node node : merged.nodes) {
            if (!members.get(node.step.offset)) {
                if ((node.next != null && node.next.step == step)
                        || (node.target != null && node.target.step == step)
                        || node.step == step.jumpedFrom) {
                    return true;
                }
            }
        }
        return false;
    }

    private BitSet translatedOffsets() {
        BitSet offsets = new BitSet();
        for (Step other : steps) {
            if (other != null && other.translation != null) {
                offsets.set(other.offset);
            }
        }
        return offsets;
    }

    private List<CompiledRegion.Outline> regionsSharingCheck() {
        List<CompiledRegion> seen = new ArrayList<>();
        List<CompiledRegion.Outline> outlines = new ArrayList<>();
        for (Step other : steps) {
            if (other != null
                    && other.translation instanceof CompiledRegion region
                    && region.outline.sharedChecks().get(step.offset)
                    && !seen.contains(region)) {
                seen.add(region);
                outlines.add(region.outline);
            }
        }
        return outlines;
    }
}
