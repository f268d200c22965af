package dakotaraptor.explore.search;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.explore.run.Choice;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Plan;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Runner;
import dakotaraptor.explore.run.SharedMemory;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.explore.run.Strategy;
import dakotaraptor.explore.run.Subject;
import dakotaraptor.explore.run.Variation;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.os.task.Signal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the explorer makes of tests/programs/explore/waits.c. Budgets are in runs, not seconds. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WaitsTest {
    private Programs programs;

    @BeforeAll
    void makeFolder(@TempDir Path folder) {
        programs = new Programs(folder);
    }

    private Subject subject(String library, String name, String flags) {
        Rules rules = new Rules(flags.contains("strict"), flags.contains("weak"), flags.contains("exhaustive"));
        return programs.subject(library, "waits", List.of(name), rules);
    }

    private static Finding search(Subject subject, long runs) {
        return search(subject, runs, OptionalLong.empty());
    }

    private static Finding search(Subject subject, long runs, OptionalLong steps) {
        try (Explorer explorer =
                new Explorer(subject, new Budget(Duration.ofHours(1), OptionalLong.of(runs), steps, 0, 2))) {
            return explorer.search(tally -> {});
        }
    }

    /** A replay that knows nothing but the schedule must fail in the same way. */
    private static Run failure(Subject subject) {
        Finding finding = search(subject, 500);
        assertThat(finding).isInstanceOf(Finding.Failure.class);
        Run run = ((Finding.Failure) finding).simplest();
        Run replay = new Runner(subject).run(Plan.replay(run.schedule()), new SharedMemory(), 1L << 30, Observer.DEAF);
        assertThat(replay.verdict()).isEqualTo(run.verdict());
        assertThat(replay.instructions()).isEqualTo(run.instructions());
        return run;
    }

    private static void assertClean(Finding finding, Finding.End end) {
        assertThat(finding).isEqualTo(new Finding.Clean(finding.tally(), end));
        assertThat(finding.tally().outOfSteps()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "linux, spin_on_flags", "linux -O0, spin_on_flags", "book, spin_on_flags", "linux, sleep_on_flags",
        "book, sleep_on_flags", "linux, spin_on_trylock", "linux, hoisted_load", "linux, poll_under_lock_in_vain",
        "book, poll_under_lock_in_vain", "linux, keeps_a_spin_lock"
    })
    void provesALivelock(String library, String name) {
        assertThat(failure(subject(library, name, "")).verdict()).isEqualTo(new Verdict.Livelocked());
    }

    @ParameterizedTest
    @CsvSource({
        "linux, poll_under_lock",
        "book, poll_under_lock",
        "linux, backs_off",
        "book, backs_off",
        "linux -O0, gives_up_in_the_end",
        "linux, waits_for_a_sleeper",
        "linux, waits_for_the_clock",
        "linux, waits_for_an_alarm",
        "linux, spin_locks",
        "book, polls_beside_sleepers"
    })
    void aWaitThatEndsIsNoLivelock(String library, String name) {
        assertClean(search(subject(library, name, ""), 40), Finding.End.RUNS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"linux", "book"})
    void onlyTheLowByteOfAnExitCodeCounts(String library) {
        assertClean(search(subject(library, "exits_with_256", ""), 4), Finding.End.RUNS);
    }

    @Test
    void threadsThatSpinBeyondAProofAreCutOffAsStalled() {
        Finding finding = search(subject("linux", "flicker_for_each_other", ""), 2, OptionalLong.of(Long.MAX_VALUE));
        assertThat(finding).isInstanceOf(Finding.Clean.class);
        assertThat(finding.tally().stalled()).isEqualTo(2);
    }

    @Test
    void aLoopThatCannotBeProvedEndlessIsOnlyCutOff() {
        Finding finding = search(subject("linux", "counts_its_tries", ""), 3, OptionalLong.of(1_000_000));
        assertThat(finding).isInstanceOf(Finding.Clean.class);
        assertThat(finding.tally().outOfSteps()).isEqualTo(3);
        assertThat(finding.tally().isInconclusive()).isTrue();
    }

    @Test
    void aMachineThatIdlesForGoodIsCutOffOrDeadlocked() {
        Run run = new Runner(subject("linux", "pauses_for_good", ""))
                .run(Plan.replay(Schedule.USUAL), new SharedMemory(), Long.MAX_VALUE, Observer.DEAF);
        assertThat(run.verdict()).isIn(new Verdict.Stalled(), new Verdict.Deadlocked());
    }

    @ParameterizedTest
    @ValueSource(strings = {"linux", "book"})
    void findsTheDeadlockOfAnEndlessProgramInAShortRun(String library) {
        Run run = failure(subject(library, "dine_for_ever", ""));
        assertThat(run.verdict()).isEqualTo(new Verdict.Deadlocked());
        assertThat(run.instructions()).isLessThan(200_000);
    }

    @Test
    void nothingIsKnownOfAnEndlessProgramThatNeverFails() {
        Finding finding = search(subject("linux", "dine_in_order", "exhaustive"), 6, OptionalLong.of(500_000));
        assertThat(finding).isEqualTo(new Finding.Clean(finding.tally(), Finding.End.RUNS));
        assertThat(finding.tally().isInconclusive()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "linux, if_for_while, strict, SPURIOUS_WAKE_UP", "book, if_for_while, strict, SPURIOUS_WAKE_UP",
        "book, trusts_a_sleep, strict, LONG_DELAY", "linux, trusts_a_sleep, strict, LONG_DELAY",
        "linux, trusts_a_timeout, strict, LONG_DELAY", "linux, peterson, weak, HELD_STORE",
        "book, peterson, weak, HELD_STORE"
    })
    void failsOnlyWithAVariation(String library, String name, String flags, Variation variation) {
        assertClean(search(subject(library, name, ""), 100), Finding.End.RUNS);
        assertThat(failure(subject(library, name, flags)).variations()).containsExactly(variation);
    }

    @ParameterizedTest
    @ValueSource(strings = {"linux", "book"})
    void aSignalMayWakeAnyWaiter(String library) {
        assertClean(search(subject(library, "trusts_wake_order", ""), 100), Finding.End.RUNS);
        Runner runner = new Runner(subject(library, "trusts_wake_order", ""));
        Strategy youngestFirst = new Strategy() {
            @Override
            public Strand choose(Choice choice) {
                return choice.usual();
            }

            @Override
            public boolean tries(Variation variation, Strand strand) {
                return variation == Variation.WAKE_ORDER;
            }

            @Override
            public int vary(Variation variation, int number, int ways) {
                return ways - 1;
            }
        };
        Run run = runner.run(new Plan(Schedule.USUAL, 0, youngestFirst), new SharedMemory(), 1 << 30, Observer.DEAF);
        assertThat(run.verdict()).isEqualTo(new Verdict.Killed(Signal.SIGABRT));
        assertThat(failure(subject(library, "trusts_wake_order", "strict")).variations())
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "linux, peterson, ''",
        "linux -O0, peterson, ''",
        "book, fenced_peterson, weak",
        "linux, trusts_no_order, ''",
        "book, poll_under_lock, strict",
        "linux, backs_off, ''",
        "linux, waits_for_a_sleeper, ''",
        "linux, spin_locks, ''",
        "linux, calls_the_library, ''",
        "book, if_for_while, ''"
    })
    void provesAProgramThatWaitsInLoops(String library, String name, String flags) {
        assertClean(search(subject(library, name, "exhaustive " + flags), 4000), Finding.End.PROVED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "trusts_a_sleep",
                "trusts_a_timeout",
                "processes_share_a_counter",
                "spin_on_flags",
                "reads_what_a_library_writes"
            })
    void aProofCannotRestOnLuck(String name) {
        Runner runner = new Runner(subject("linux", name, ""));
        Prover prover = new Prover(new Rules(false, false, true));
        while (!prover.run(runner, 1 << 24, Observer.DEAF).verdict().isFailure()) {
            assertThat(prover.isFinished()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"reads_what_a_library_writes", "processes_share_a_counter"})
    void learnsOfMemoryThatIsSharedInOtherWays(String name) {
        assertThat(failure(subject("linux", name, "")).verdict()).isEqualTo(new Verdict.Killed(Signal.SIGABRT));
    }

    @ParameterizedTest
    @ValueSource(strings = {"linux", "book"})
    void theInsidesOfLibraryCallsMakeNoChoicePoints(String library) {
        assertThat(search(subject(library, "calls_the_library", ""), 40).tally().choices())
                .isBetween(6L, 16L);
    }
}
