package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One piece of the translator's work. It reads only steps and their links, so it may run on any thread. */
final class Job {
    private static final int MAX_QUICK_STEPS = 160;
    private static final int MAX_OPTIMISED_STEPS = 240;

    /** An optimised region takes in the neighbours that have at least this fraction of its samples. */
    private static final int NEIGHBOURS_SHARE = 16;

    /** A quick region may begin this far before its hot step, at one that has had this fraction of the jumps. */
    private static final int LOOK_BACK_BYTES = 400;

    private static final int WARM_SHARE = 16;

    enum Kind {
        /** Interpreted code becomes a region, which ends where other translations begin. */
        TRANSLATE,
        /** The quick region that holds the step is merged with its busy neighbours, and optimised. */
        OPTIMISE,
        /** A shared TLB check that keeps failing, because its span crosses a page, is split up. */
        SPLIT
    }

    /** A region that has been defined, and that no step leads to yet. */
    record Result(Region region, CompiledRegion translation) {}

    final Step step;
    final Kind kind;

    /** How often the job has been asked for while it waited. */
    int urgency;

    private final Core core;
    private final @Nullable Step[] steps;

    /** A step is warm once its countdown has come down to this. */
    private final int warm;

    Job(Core core, Step step, Kind kind, int threshold) {
        warm = threshold - Math.max(1, threshold / WARM_SHARE);
        this.core = core;
        this.step = step;
        this.kind = kind;
        steps = Objects.requireNonNull(step.page).steps;
    }

    /** In a {@code small} program, code may skip the quick tier. */
    List<Result> run(RawMemory memory, boolean small) {
        List<Result> results = new ArrayList<>();
        switch (kind) {
            case TRANSLATE -> {
                if (step.translation == null) {
                    results.add(translate(small, memory));
                }
            }
            case OPTIMISE -> {
                if (step.holder instanceof CompiledRegion old && old.tier == Tier.QUICK) {
                    List<Step> roots = entriesOf(old);
                    if (!roots.isEmpty()) {
                        results.add(compile(roots, boundsAround(old, roots), Tier.OPTIMISED, memory));
                    }
                }
            }
            case SPLIT -> {
                for (CompiledRegion old : regionsSharingCheck()) {
                    BitSet others = (BitSet) old.members.clone();
                    others.flip(0, Ram.PAGE_SIZE);
                    List<Step> roots = entriesOf(old);
                    if (!roots.isEmpty()) {
                        results.add(compile(roots, others, old.tier, memory));
                    }
                }
            }
        }
        return results;
    }

    /**
     * A gate skips the quick tier, since its time is spent in Java, where no sample falls. A region that runs into
     * another never does, since only a quick one is later merged.
     */
    private Result translate(boolean small, RawMemory memory) {
        BitSet translated = translatedOffsets();
        List<Step> roots = withWarmStart(translated);
        boolean skips =
                step.gate != null || (small && !new Region(roots, translated, MAX_QUICK_STEPS, Tier.QUICK).isCutShort);
        return compile(roots, translated, skips ? Tier.OPTIMISED : Tier.QUICK, memory);
    }

    private Result compile(List<Step> roots, BitSet forbidden, Tier tier, RawMemory memory) {
        for (int limit = tier == Tier.QUICK ? MAX_QUICK_STEPS : MAX_OPTIMISED_STEPS; ; limit = limit * 3 / 4) {
            Region region = new Region(roots, forbidden, limit, tier);
            CompiledRegion translation = RegionClass.define(core, region, memory);
            if (translation != null) {
                return new Result(region, translation);
            }
        }
    }

    /**
     * The step, after the earliest warm one that leads to it, if there is one. A function's loops grow hot before its
     * start does, and it would otherwise be cut into a region for each.
     */
    private List<Step> withWarmStart(BitSet translated) {
        for (int i = Math.max(0, (step.offset - LOOK_BACK_BYTES) / 2); i < step.offset / 2; i++) {
            Step start = steps[i];
            if (start != null && start.holder == null && start.countdown <= warm) {
                if (new Region(List.of(start), translated, MAX_QUICK_STEPS, Tier.QUICK).holds(step)) {
                    return List.of(start, step);
                }
            }
        }
        return List.of(step);
    }

    /** The steps that still lead to a region, its root first. */
    private List<Step> entriesOf(CompiledRegion region) {
        List<Step> entries = new ArrayList<>();
        for (Step other : steps) {
            if (other != null && other.translation == region) {
                entries.add(other.offset == region.rootOffset ? 0 : entries.size(), other);
            }
        }
        return entries;
    }

    /**
     * The offsets to keep out of the optimised form of {@code old}: code that is seldom run, and code that has been
     * optimised already, unless that is part of the same loop.
     */
    private BitSet boundsAround(CompiledRegion old, List<Step> roots) {
        BitSet cold = new BitSet();
        BitSet coldOrDone = new BitSet();
        for (Step other : steps) {
            if (other == null || old.members.get(other.offset)) {
                continue;
            }
            if (!(other.holder instanceof CompiledRegion holder) || holder.samples * NEIGHBOURS_SHARE < old.samples) {
                cold.set(other.offset);
                coldOrDone.set(other.offset);
            } else if (holder.tier == Tier.OPTIMISED) {
                coldOrDone.set(other.offset);
            }
        }
        Region merged = new Region(roots, cold, MAX_OPTIMISED_STEPS, Tier.OPTIMISED);
        return merged.comesBackTo(old.members) && !merged.isFull() ? cold : coldOrDone;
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

    private List<CompiledRegion> regionsSharingCheck() {
        List<CompiledRegion> regions = new ArrayList<>();
        for (Step other : steps) {
            if (other != null
                    && other.translation instanceof CompiledRegion old
                    && old.sharedChecks.get(step.offset)
                    && !regions.contains(old)) {
                regions.add(old);
            }
        }
        return regions;
    }
}
