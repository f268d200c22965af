package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Engine;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Tlb;
import dakotaraptor.vm.isa.Shape;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The engine that translates: {@code hart.useEngine(new Translator())}, one for each hart.
 *
 * <p>Fresh bytecode is slower than our interpreter until the JVM has compiled it. So the hart never waits and never
 * runs it fresh: another thread makes each class, calls it idly until the JVM takes notice, and only then puts it in
 * place. That thread exists only while there is work, and a short run never starts it. When a translation arrives makes
 * no difference to the guest.
 */
public final class Translator implements Engine {
    private static final int THRESHOLD = 400;

    // Steps that a region holds are still interpreted now and then, and merging means compiling twice.
    private static final int COVERED_PATIENCE = 16;
    private static final int MERGE_PATIENCE = 256;

    /** A decline costs about as much as a tenth of this many translated instructions. */
    private static final long INSTRUCTIONS_PER_DECLINE = 1500;

    /** A run of fewer instructions is over before a translation could pay. */
    private static final long SHORT_RUN = 1_000_000;

    private static final int MAX_WAITING = 512;

    /** Enough for HotSpot's quick compiler, which by default starts at 200 and looks every 128. */
    private static final int IDLE_CALLS = 260;

    /** An odd pc, which no region has an entry for. */
    private static final long NO_ENTRY = 1;

    private static final long COMPILE_NANOS_PER_STEP = 20_000;

    private final int threshold;
    private final boolean inBackground;
    private final AtomicLong translations = new AtomicLong();
    private @Nullable RawMemory memory;

    // Guarded by this.
    private final Map<Step, Job> waiting = new HashMap<>();
    private boolean working;

    public Translator() {
        this(THRESHOLD, true, null);
    }

    Translator(int threshold, boolean inBackground, @Nullable RawMemory memory) {
        this.threshold = threshold;
        this.inBackground = inBackground;
        this.memory = memory;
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
        if (heat == Heat.DISPATCHED) {
            step.countdown = (threshold + 1) * MERGE_PATIENCE * COVERED_PATIENCE;
        }
        if ((inBackground && core.executed() < SHORT_RUN) || (heat == Heat.DECLINED && !splitCheck(core, step))) {
            return false;
        }
        Job job = new Job(core, step, heat);
        if (inBackground) {
            return submit(job);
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

    private synchronized boolean submit(Job job) {
        Job earlier = waiting.get(job.step);
        if (earlier != null && earlier.heat == job.heat) {
            earlier.urgency++;
            return false;
        } else if (waiting.size() >= MAX_WAITING) {
            return false;
        }
        waiting.put(job.step, job);
        if (!working) {
            working = true;
            Thread worker = new Thread(new Worker(), "translator");
            worker.setDaemon(true);
            worker.start();
        }
        return true;
    }

    /** The most urgent job, which stays in the map until it is done. Null ends the worker. */
    private synchronized @Nullable Job nextJob(@Nullable Job done) {
        if (done != null) {
            waiting.remove(done.step, done);
        }
        Job best = null;
        for (Job job : waiting.values()) {
            best = best == null || job.urgency > best.urgency ? job : best;
        }
        working = best != null;
        return best;
    }

    private void perform(Job job) {
        if (memory == null) {
            memory = RawMemory.best();
        }
        for (Job.Result result : job.run(memory)) {
            if (inBackground) {
                for (int i = 0; i < IDLE_CALLS; i++) {
                    result.translation().run(NO_ENTRY, Calls.MAX_HOPS);
                }
                LockSupport.parkNanos(
                        COMPILE_NANOS_PER_STEP * result.region().nodes.size());
            }
            install(result);
        }
    }

    private synchronized void install(Job.Result result) {
        for (Node node : result.region().nodes) {
            Step step = node.step;
            if (node.isEntry) {
                step.countdown = (threshold + 1) * MERGE_PATIENCE;
                step.translation = result.translation();
            } else if (step.translation == null) {
                step.countdown = threshold * COVERED_PATIENCE;
            }
            Job job = waiting.get(step);
            if (job != null && job.heat != Heat.DECLINED) {
                waiting.remove(step);
            }
        }
        translations.incrementAndGet();
    }

    private final class Worker implements Runnable {
        @Override
        public void run() {
            for (Job job = nextJob(null); job != null; job = nextJob(job)) {
                perform(job);
            }
        }
    }
}
