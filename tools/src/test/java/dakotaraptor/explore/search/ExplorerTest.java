package dakotaraptor.explore.search;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.easyfs.DefaultImage;
import dakotaraptor.explore.run.Input;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Plan;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Runner;
import dakotaraptor.explore.run.SharedMemory;
import dakotaraptor.explore.run.Subject;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.os.task.Signal;
import dakotaraptor.vm.device.MemoryDisk;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches the programs of the default image. */
class ExplorerTest {
    private static final long STEPS = 100_000_000;

    private static Subject subject(String command, boolean races) {
        MemoryDisk disk = new MemoryDisk(DefaultImage.prefix(), DefaultImage.BLOCKS);
        return new Subject(disk, List.of(command.split(" ")), 8 << 20, new Input(InputStream.nullInputStream()), races);
    }

    private static Finding search(Subject subject, OptionalLong runs, long steps, int workers) {
        try (Explorer explorer =
                new Explorer(subject, new Budget(Duration.ofHours(1), runs, OptionalLong.of(steps), 0, workers))) {
            return explorer.search(tally -> {});
        }
    }

    private static Finding.Failure failureOf(String command, int workers) {
        return (Finding.Failure) search(subject(command, false), OptionalLong.of(2000), STEPS, workers);
    }

    @ParameterizedTest
    @CsvSource({"adder 2 2, 1", "adder_simple_spin 2 2, 2", "adder_simple_yield 2 2, 2"})
    void findsTheBugsOfTheAddersWithTheFewestPreemptions(String command, int preemptions) {
        Run run = failureOf(command, 2).simplest();
        assertThat(run.verdict()).isEqualTo(new Verdict.Killed(Signal.SIGABRT));
        assertThat(run.preemptions()).isEqualTo(preemptions);
    }

    @ParameterizedTest
    @ValueSource(strings = {"atomic", "mutex_blocking", "mutex_spin", "peterson_spin", "peterson_yield"})
    void findsNeitherBugsNorRacesInTheirCorrectSiblings(String lock) {
        Finding finding = search(subject("adder_" + lock + " 2 2", true), OptionalLong.of(300), STEPS, 2);
        assertThat(finding).isEqualTo(new Finding.Clean(finding.tally(), Finding.End.RUNS));
        assertThat(finding.tally().runs()).isEqualTo(300);
        assertThat(finding.tally().distinct()).isGreaterThan(10);
        assertThat(finding.tally().outOfSteps()).isZero();
    }

    @Test
    void findsTheSameWithAnyNumberOfWorkers() {
        Finding.Failure alone = failureOf("adder_simple_yield 3 2", 1);
        Finding.Failure together = failureOf("adder_simple_yield 3 2", 3);
        assertThat(together.tally().runs()).isEqualTo(alone.tally().runs());
        assertThat(together.simplest().schedule()).isEqualTo(alone.simplest().schedule());
    }

    @Test
    void stopsAtOnceWhenThereIsOneThread() {
        Finding finding = search(subject("hello_world", false), OptionalLong.empty(), STEPS, 2);
        assertThat(finding).isEqualTo(new Finding.Clean(finding.tally(), Finding.End.SATURATED));
        assertThat(finding.tally().runs()).isEqualTo(2);
    }

    @Test
    void runningOutOfStepsIsNoFailure() {
        Finding finding = search(subject("infloop", false), OptionalLong.of(3), 1_000_000, 2);
        assertThat(finding).isInstanceOf(Finding.Clean.class);
        assertThat(finding.tally().outOfSteps()).isEqualTo(3);
    }

    /** The replay knows nothing of what is shared, as under {@code dakota exec}. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "adder_simple_spin 3 3",
                "adder_mutex_spin 3 3",
                "mpsc_sem",
                "condsync_condvar",
                "pipetest",
                "run_pipe_test",
                "filetest_simple",
                "until_timeout infloop 30",
                "early_exit"
            })
    void everyRunIsRepeatedByItsSchedule(String command) {
        Runner runner = new Runner(subject(command, false));
        Planner planner = new Planner(1, Rules.USUAL);
        SharedMemory shared = new SharedMemory();
        for (int i = 0; i < 16; i++) {
            Coverage coverage = planner.newCoverage();
            Run run = runner.run(planner.next(), shared, STEPS, coverage);
            Run replay = runner.run(Plan.replay(run.schedule()), new SharedMemory(), STEPS, Observer.DEAF);
            assertThat(replay)
                    .usingRecursiveComparison()
                    .ignoringFields("profile", "discovered")
                    .isEqualTo(run);
            shared.addAll(run.discovered());
            planner.learn(run, coverage, shared);
        }
    }
}
