package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Engine;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Tlb;
import dakotaraptor.vm.cpu.Translation;
import dakotaraptor.vm.isa.Shape;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The engine that translates: {@code hart.useEngine(new Translator())}, one for each hart.
 *
 * <p>Fresh bytecode is slower than our interpreter until the JVM has compiled it. So the hart never waits and never
 * runs it fresh: another thread makes each class, calls it idly until the JVM takes notice, and only then puts it in
 * place. That thread exists only while there is work, and a short run never starts it. When a translation arrives makes
 * no difference to the guest.
 *
 * <p>Code that is jumped to often becomes a {@linkplain Tier#QUICK quick} region, and a {@link Promotion} picks the few
 * that are then made again for the JVM's optimising compiler.
 */
public final class Translator implements Engine {
    private static final int THRESHOLD = 400;

    /** Steps that a region holds are still interpreted now and then, as after a miss in the TLB. */
    private static final int COVERED_PATIENCE = 16;

    /** A decline costs about as much as a tenth of this many translated instructions. */
    private static final long INSTRUCTIONS_PER_DECLINE = 1500;

    /** A run of fewer instructions is over before a translation could pay. */
    private static final long SHORT_RUN = 1_000_000;

    /** The optimising compiler can take all of a program that has no more, so a quick tier would only delay it. */
    private static final int FEW_HOT_SPOTS = 48;

    /** A job that improves a region counts as this many reports of an interpreted step. */
    private static final int HIGH_URGENCY = 30;

    private final int threshold;
    private final boolean inBackground;
    private final AtomicLong translations = new AtomicLong();
    private final Promotion promotion;
    private @Nullable RawMemory memory;

    /** Directing them takes a while, so that waits for the first quick region. */
    private JvmCompilers compilers = JvmCompilers.LEFT_ALONE;

    private final Backlog backlog = new Backlog() {
        @Override
        void perform(Job job) {
            Translator.this.perform(job);
        }
    };

    public Translator() {
        this(THRESHOLD, true, null);
    }

    Translator(int threshold, boolean inBackground, @Nullable RawMemory memory) {
        this.threshold = threshold;
        this.inBackground = inBackground;
        this.memory = memory;
        promotion = new Promotion(!inBackground);
    }

    /**
     * A translator for tests, which makes the hart wait while it translates whatever has been jumped to more than
     * {@code threshold} times. With 0, even code that runs once is translated.
     */
    public static Translator eager(int threshold) {
        return new Translator(threshold, false, null);
    }

    /** The usual translator, or an {@link #eager} one if the property {@code dakota.eager} gives its threshold. */
    public static Translator fromProperties() {
        Integer threshold = Integer.getInteger("dakota.eager");
        return threshold == null ? new Translator() : eager(threshold);
    }

    @Override
    public int threshold() {
        return threshold;
    }

    @Override
    public long translations() {
        return translations.get();
    }

    @Override
    public boolean hot(Core core, Step step, Heat heat) {
        if (inBackground && core.executed() < SHORT_RUN) {
            return false;
        } else if (heat == Heat.DECLINED) {
            return splitCheck(core, step) && order(new Job(core, step, Job.Kind.SPLIT, threshold), HIGH_URGENCY);
        }
        return order(new Job(core, step, Job.Kind.TRANSLATE, threshold), 1);
    }

    @Override
    public int samplingInterval() {
        return promotion.interval();
    }

    @Override
    public void sample(Core core, Step step) {
        Step chosen = promotion.sample(step);
        if (chosen != null && !order(new Job(core, chosen, Job.Kind.OPTIMISE, threshold), HIGH_URGENCY)) {
            promotion.done(0);
        }
    }

    private boolean order(Job job, int urgency) {
        if (inBackground) {
            return backlog.submit(job, urgency);
        }
        perform(job);
        return true;
    }

    /**
     * Decides whether a declined load or store is to stop checking the TLB for those after it: if the check fails only
     * because of them, and so often that declining costs more than checking each would.
     */
    private boolean splitCheck(Core core, Step step) {
        long address = core.registers[step.rs1] + step.imm;
        boolean hitsAlone =
                core.dataTlb[Tlb.index(core.dataTlb, address) + Tlb.LOAD_TAG] == Tlb.tag(address, step.size);
        long sinceReport = Integer.toUnsignedLong((int) core.executed() - step.declinedAt);
        step.declinedAt = (int) core.executed();
        if (step.checkedAlone || !hitsAlone || sinceReport > DECLINES_PER_REPORT * INSTRUCTIONS_PER_DECLINE) {
            return false;
        }
        for (Step later = step; later != null && later.shape != Shape.BRANCH; later = later.next) {
            later.checkedAlone |= later.rs1 == step.rs1;
        }
        return true;
    }

    private void perform(Job job) {
        if (memory == null) {
            memory = RawMemory.best();
        }
        int steps = 0;
        boolean small = inBackground && backlog.added() <= FEW_HOT_SPOTS;
        for (Job.Result result : job.run(memory, small)) {
            if (inBackground) {
                if (result.region().tier == Tier.QUICK) {
                    compilers = JvmCompilers.ofThisJvm();
                }
                compilers.compile(result.translation());
            }
            install(result.region(), result.translation());
            steps += result.translation().size;
        }
        if (job.kind == Job.Kind.OPTIMISE) {
            promotion.done(steps);
        }
    }

    private void install(Region region, CompiledRegion translation) {
        boolean optimised = region.tier == Tier.OPTIMISED;
        Translation replaced = region.root.holder;
        if (optimised && replaced instanceof CompiledRegion old) {
            translation.samples = old.samples;
        }
        for (Node node : region.nodes) {
            Step step = node.step;
            if (optimised || node.isEntry || step.holder == null || step.holder == replaced) {
                step.holder = translation;
            }
            if (node.isEntry) {
                step.countdown = Integer.MAX_VALUE;
                step.translation = translation;
            } else if (step.translation == null) {
                step.countdown = threshold * COVERED_PATIENCE;
            }
            if (region.isFull() && node.flow == Node.Flow.STRAIGHT && node.next == null && step.next != null) {
                step.next.countdown = 0; // The rest of a straight run is as hot as its start.
            }
        }
        backlog.cancelWithin(region);
        translations.incrementAndGet();
    }
}
