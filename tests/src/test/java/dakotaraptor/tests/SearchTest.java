package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.explore.race.Race;
import dakotaraptor.explore.run.Input;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Subject;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.explore.search.Budget;
import dakotaraptor.explore.search.Explorer;
import dakotaraptor.explore.search.Finding;
import dakotaraptor.vm.device.Disk;
import dakotaraptor.vm.device.MemoryDisk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** How good the explorer and the race detector are. They run in this JVM, and budgets are in runs, not seconds. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SearchTest {
    private static final List<String> PROGRAMS = List.of("races", "schedules", "data_races");

    /** Fewer than a small program gets by default on two cores. */
    private static final int RUNS_TO_FIND = 8000;

    private byte[] image = {};

    @BeforeAll
    void packPrograms(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("programs.img");
        List<Object> put = new ArrayList<>(List.of("fs", "put", file));
        PROGRAMS.forEach(name -> put.add(new CaseProgram(name).compile(folder)));
        Dakota.run("fs", "create", file).succeeded();
        Dakota.run(put.toArray()).succeeded();
        image = Files.readAllBytes(file);
    }

    private static Stream<String> cases(String prefix) {
        return PROGRAMS.stream()
                .flatMap(program -> new CaseProgram(program)
                        .cases().stream()
                                .filter(name -> name.startsWith(prefix))
                                .map(name -> program + " " + name));
    }

    static Stream<String> bugs() {
        return cases("bug_");
    }

    static Stream<String> safe() {
        return cases("safe_");
    }

    static Stream<String> racy() {
        return cases("racy_");
    }

    static Stream<String> ordered() {
        return cases("ordered_");
    }

    private Explorer explorer(String command, OptionalLong runs, boolean races) {
        Disk disk = new MemoryDisk(image, image.length / Disk.SECTOR_SIZE);
        Input input = new Input(InputStream.nullInputStream());
        Subject subject = new Subject(disk, List.of(command.split(" ")), 8 << 20, input, races);
        return new Explorer(subject, new Budget(Duration.ofHours(1), runs, OptionalLong.empty(), 0, 2));
    }

    private Finding search(String command, OptionalLong runs, boolean races) {
        try (Explorer explorer = explorer(command, runs, races)) {
            return explorer.search(tally -> {});
        }
    }

    @ParameterizedTest
    @MethodSource("bugs")
    void findsAndShrinksEachBug(String command) {
        try (Explorer explorer = explorer(command, OptionalLong.of(RUNS_TO_FIND), false)) {
            assertThat(explorer.search(tally -> {})).isInstanceOfSatisfying(Finding.Failure.class, failure -> {
                assertThat(failure.simplest().preemptions()).isBetween(1, 6);
                assertThat(explorer.replay(failure.simplest().schedule(), Observer.DEAF)
                                .verdict())
                        .isEqualTo(failure.simplest().verdict());
            });
        }
    }

    @ParameterizedTest
    @MethodSource("safe")
    void clearsEachCorrectProgram(String command) {
        Finding finding = search(command, OptionalLong.of(300), false);
        assertThat(finding).isInstanceOf(Finding.Clean.class);
        assertThat(finding.tally().outOfSteps()).isZero();
    }

    @Test
    void stopsWhenATinyProgramHasShownAllThatItCanDo() {
        Finding finding = search("races safe_semaphore_hand_over", OptionalLong.empty(), false);
        assertThat(finding).isEqualTo(new Finding.Clean(finding.tally(), Finding.End.SATURATED));
    }

    @Test
    void privateWorkAddsNoChoicePoints() {
        assertThat(search("schedules bug_after_long_private_work", OptionalLong.of(1), false)
                        .tally()
                        .choices())
                .isLessThan(20);
    }

    @Test
    void everyRunHasACleanDisk() {
        assertThat(search("schedules disk_is_clean", OptionalLong.of(20), false))
                .isInstanceOf(Finding.Clean.class);
    }

    @Test
    void anEndlessSpinIsALivelock() {
        assertThat(search("schedules endless", OptionalLong.of(5), false))
                .isInstanceOfSatisfying(
                        Finding.Failure.class,
                        failure -> assertThat(failure.simplest().verdict()).isEqualTo(new Verdict.Livelocked()));
    }

    @ParameterizedTest
    @MethodSource("racy")
    void reportsEachRaceOnce(String command) {
        List<Race> races = new ArrayList<>();
        Observer collector = new Observer() {
            @Override
            public void races(Race race) {
                races.add(race);
            }
        };
        try (Explorer explorer = explorer(command, OptionalLong.empty(), true)) {
            assertThat(explorer.replay(Schedule.USUAL, collector).verdict()).isEqualTo(new Verdict.Raced());
        }
        assertThat(races).singleElement().satisfies(race -> {
            assertThat(race.variable()).isEqualTo("data");
            assertThat(race.earlier().tid()).isNotEqualTo(race.later().tid());
            assertThat(race.earlier().writes() || race.later().writes()).isTrue();
        });
    }

    @ParameterizedTest
    @MethodSource("ordered")
    void reportsNoRaceWhereThereIsAnOrder(String command) {
        assertThat(search(command, OptionalLong.of(20), true)).isInstanceOf(Finding.Clean.class);
    }
}
