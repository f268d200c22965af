package dakotaraptor.vm.jit;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Engine;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.cpu.Rig;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Translation;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** What gets translated, and the limits that the translator keeps. */
class TranslatorTest {
    private final Recorder recorder = new Recorder();
    private final Rig rig = new Rig(recorder);

    @Test
    void deepRecursionFitsASmallJvmStack() throws Exception {
        rig.set("sp", Rig.CODE + rig.ram.size());
        FutureTask<Long> sum = new FutureTask<>(() -> rig.evaluate("""
                li a0, 20; jal sum; li a0, 20; jal sum; li a0, 100000; jal sum; j end
                sum: beqz a0, 1f; addi sp, sp, -16; sd ra, 0(sp); sd a0, 8(sp); addi a0, a0, -1; jal sum
                ld t0, 8(sp); add a0, a0, t0; ld ra, 0(sp); addi sp, sp, 16; 1: ret
                end:
                """));
        new Thread(null, sum, "small stack", 256 << 10).start();
        assertThat(sum.get()).isEqualTo(100_000L * 100_001 / 2);
    }

    @Test
    void callsThatNeverReturnDoNotPileUp() {
        assertThat(rig.evaluate("li t0, 200000; 1: addi a0, a0, 1; jal 2f; 2: jal 3f; 3: bne a0, t0, 1b"))
                .isEqualTo(200_000);
    }

    @Test
    void aLoopAcrossTwoPagesDoesNotPileUp() {
        assertThat(rig.evaluate("li t0, 200000; 1: addi a0, a0, 1; j 2f; .zero 4096; 2: beq a0, t0, 3f; j 1b; 3:"))
                .isEqualTo(200_000);
    }

    @Test
    void aRunTooLongForOneMethodIsSplit() {
        rig.set("s0", Rig.DATA);
        rig.ram.storeWord(Rig.DATA, Rig.DATA);
        assertThat(rig.evaluate("li t0, 20; 1:" + "ld s0, 0(s0); addi a0, a0, 1; ld s0, 0(s0);".repeat(300)
                        + "addi t0, t0, -1; bnez t0, 1b"))
                .isEqualTo(6000);
        assertThat(recorder.translations()).isGreaterThan(1);
    }

    @Test
    void aSharedCheckThatCrossesAPageIsSplitAndStopsFailing() {
        rig.set("s0", Rig.DATA + Rig.PAGE);
        rig.evaluate("li t0, 50000; 1: ld a0, -8(s0); ld a1, 0(s0); addi t0, t0, -1; bnez t0, 1b");
        assertThat(recorder.heats)
                .filteredOn(heat -> heat == Engine.Heat.DECLINED)
                .hasSizeBetween(1, 5);
    }

    @Test
    void aPathThatBecomesHotLateIsMergedIntoItsLoop() {
        rig.evaluate("""
                li t0, 100000; li t1, 99000
                top: addi t0, t0, -1; bge t0, t1, early; addi a0, a0, 1; j join
                early: addi a1, a1, 1
                join: bnez t0, top
                """);
        assertThat(rig.get("a0")).isEqualTo(99_000);
        assertThat(Set.copyOf(recorder.lastSamples(10)))
                .singleElement()
                .matches(region -> region.tier == Tier.OPTIMISED);
    }

    @Test
    void codeThatIsOnlyWarmIsNotOptimised() {
        rig.evaluate("li t0, 1200; 1: addi t0, t0, -1; bnez t0, 1b");
        assertThat(recorder.lastSamples(2)).allMatch(region -> region.tier == Tier.QUICK);
    }

    @Test
    void aLongStraightRunIsTranslatedWholeOnceItsStartIsHot() {
        rig.evaluate("li t0, 12; 1:" + "addi a0, a0, 1;".repeat(900) + "addi t0, t0, -1; bnez t0, 1b");
        assertThat(recorder.translations()).isGreaterThanOrEqualTo(6);
    }

    @Test
    void aFunctionIsNotCutAtItsLoops() {
        Rig patient = new Rig(Translator.eager(100));
        patient.evaluate("""
                li t0, 80; top: jal f; addi t0, t0, -1; bnez t0, top; j end
                .zero 512
                f: li t1, 3; 1: addi t1, t1, -1; bnez t1, 1b
                li t1, 5; 2: addi t1, t1, -1; bnez t1, 2b; ret
                end:
                """);
        assertThat(patient.hart.statistics().translations()).isEqualTo(1);
    }

    @Test
    void samplesGrowRarerInOptimisedCode() {
        int atFirst = recorder.samplingInterval();
        rig.evaluate("li t0, 200000; 1: addi t0, t0, -1; bnez t0, 1b");
        assertThat(recorder.samplingInterval()).isGreaterThan(5 * atFirst);
    }

    @Test
    void aShortRunTranslatesNothing() {
        Rig usual = new Rig(new Translator());
        usual.evaluate("li t0, 100000; 1: addi t0, t0, -1; bnez t0, 1b");
        assertThat(usual.hart.statistics().translations()).isZero();
    }

    @Test
    void theCacheLetsGoOfOldProgramsAndTheirClassesUnload() {
        rig.evaluate("li t0, 20; 1: addi t0, t0, -1; bnez t0, 1b");
        WeakReference<Class<?>> first = recorder.classes.get(0);
        rig.ram.zero(Rig.CODE, Rig.PAGE);
        for (int program = 0; program < 5000; program++) {
            rig.load("ebreak; .word " + program, Rig.DATA);
            rig.runAt(Privilege.MACHINE, Rig.DATA);
        }
        System.gc();
        assertThat(first.get()).isNull();
    }

    /** An eager translator that notes what it is told and what it makes. */
    private static final class Recorder implements Engine {
        final List<Heat> heats = new ArrayList<>();
        final List<WeakReference<Class<?>>> classes = new ArrayList<>();
        private final List<WeakReference<Translation>> samples = new ArrayList<>();
        private final Translator translator = Translator.eager(3);

        List<CompiledRegion> lastSamples(int count) {
            return samples.subList(samples.size() - count, samples.size()).stream()
                    .map(sample -> (CompiledRegion) sample.get())
                    .toList();
        }

        @Override
        public int samplingInterval() {
            return translator.samplingInterval();
        }

        @Override
        public void sample(Core core, Step step) {
            samples.add(new WeakReference<>(step.holder));
            translator.sample(core, step);
        }

        @Override
        public int threshold() {
            return translator.threshold();
        }

        @Override
        public boolean hot(Core core, Step step, Heat heat) {
            heats.add(heat);
            boolean begun = translator.hot(core, step, heat);
            if (step.translation != null) {
                classes.add(new WeakReference<>(step.translation.getClass()));
            }
            return begun;
        }

        @Override
        public long translations() {
            return translator.translations();
        }
    }
}
