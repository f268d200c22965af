package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code dakota explore}, and the flags that replay and watch a run. */
class ExploreTest {
    private static final int FOUND = 1;
    private static final int ABORTED = 250;

    private static String find(String regex, String text) {
        Matcher matcher = Pattern.compile(regex).matcher(text);
        assertThat(matcher.find()).as("%s in %s", regex, text).isTrue();
        return matcher.group(1);
    }

    /** Gives the last line of a report to a shell, as a user would. */
    private static Result paste(Result report, String input) {
        assertThat(report.status()).as(report.toString()).isEqualTo(FOUND);
        String command = find("\n  dakota (exec .*)\n$", report.out());
        ProcessBuilder shell = OutsideTool.require("sh").command("-c", "\"$0\" " + command, Dakota.launcher());
        return Child.run(shell, input.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void explainsALostUpdateAndReplaysItOnBothEngines() {
        Result report = Dakota.run("explore", "--timeout", 600, "adder", 2, 1);
        assertThat(report.out())
                .contains("adder 2 1 dies of SIGABRT", "has 1 preemption:")
                .containsPattern("thread 0 +thread 1 +thread 2")
                .containsSubsequence(
                        "critical_section: reads counter = 0",
                        "-- preempted --",
                        "critical_section: reads counter = 0",
                        "writes counter = 1",
                        "writes counter = 1",
                        "counter is 1, expected 2")
                .doesNotContain("malloc", "heap_lock");
        assertThat(report.err()).isEmpty();

        Result replay = paste(report, "");
        assertThat(replay.status()).isEqualTo(ABORTED);
        assertThat(report.out()).containsIgnoringWhitespaces(replay.out());
        String token = find("--schedule (\\S+)", report.out());
        assertThat(Dakota.run("exec", "--engine", "interpreter", "--schedule", token, "adder", 2, 1))
                .isEqualTo(replay);

        Dakota.run("exec", "--schedule", token, "adder_atomic", 2, 1).failedWith("another program");
        Dakota.run("exec", "--schedule", token, "adder", 2, 2).failedWith("other arguments");
        Dakota.run("exec", "--schedule", token, "--clock", "real", "adder", 2, 1)
                .failedWith("--clock real");
        Dakota.run("exec", "--schedule", token, "--scheduler", "fifo", "adder", 2, 1)
                .failedWith("--scheduler");
    }

    @Test
    void theReplayCommandCarriesFlagsAndOddNames(@TempDir Path folder) throws IOException {
        Path elf = Files.move(new CaseProgram("races").compile(folder), folder.resolve("it's a $race"));
        Path image = folder.resolve("my disk.img");
        Dakota.run("fs", "create", image).succeeded();
        byte[] before = Files.readAllBytes(image);
        Result report =
                Dakota.run("explore", "--timeout", 600, "--disk", image, "--memory", "16M", elf, "bug_lock_order");
        assertThat(report.out()).contains("deadlocks", ", held by thread", "--memory 16M");
        assertThat(paste(report, "").status()).isEqualTo(123);
        assertThat(image).hasBinaryContent(before);
    }

    @Test
    void everyRunGetsThePipedInput(@TempDir Path folder) {
        Path elf = new CaseProgram("schedules").compile(folder);
        Dakota.pipe("n", "explore", "--timeout", 600, "--runs", 20, elf, "input_decides")
                .succeeded();
        Result report = Dakota.pipe("y", "explore", "--timeout", 600, elf, "input_decides");
        assertThat(report.out()).contains("# with the same standard input");
        assertThat(paste(report, "y").status()).isEqualTo(ABORTED);
    }

    @Test
    void aCleanResultSaysWhatWasCovered() {
        assertThat(Dakota.run("explore", "--timeout", 600, "--runs", 50, "adder_atomic", 2, 2)
                        .succeeded())
                .contains("No failure in 50 runs", "distinct interleavings of up to 3 threads", "no proof");
    }

    @Test
    void aSearchInWhichNoRunEndsIsNoCleanResult() {
        assertThat(Dakota.run("explore", "--timeout", 600, "--steps", 1000, "infloop")
                        .succeeded())
                .startsWith("No run of infloop ended")
                .contains("nothing is known", "2 runs ran out of steps")
                .doesNotContain("No failure");
    }

    @Test
    void strictGivesThatAStatusOfItsOwn() {
        assertThat(Dakota.run("explore", "--strict", "--timeout", 600, "--steps", 1000, "infloop")
                        .status())
                .isEqualTo(2);
    }

    @Test
    void aProofSaysSoOnlyOnceItHasFinished() {
        assertThat(Dakota.run("explore", "--exhaustive", "--timeout", 600, "adder_mutex_blocking", 2, 1)
                        .succeeded())
                .startsWith("Proved")
                .contains("sequentially consistent");
        assertThat(Dakota.run("explore", "--exhaustive", "--timeout", 600, "--runs", 100, "adder_atomic", 3, 3)
                        .succeeded())
                .doesNotContain("Proved")
                .contains("%");
    }

    @Test
    void aTokenOfTheFirstFormatIsFromAnotherVersion() {
        Dakota.run("exec", "--schedule", "s1.gMqS1G-yWgAAIAECAisBAUP4", "adder", 2, 2)
                .failedWith("another version");
    }

    @Test
    void aRaceCountsInARunThatNeverEnds(@TempDir Path folder) {
        Path elf = new CaseProgram("data_races").compile(folder);
        for (long steps : new long[] {1_000_000, Long.MAX_VALUE}) {
            Result report =
                    Dakota.run("explore", "--timeout", 600, "--races", "--steps", steps, elf, "endless_after_a_race");
            assertThat(report.out()).startsWith("Run 1 failed").contains("data race on data");
            assertThat(report.status()).isEqualTo(FOUND);
        }
    }

    @Test
    void aLimitOfTheRaceDetectorIsToldOnce(@TempDir Path folder) {
        Path elf = new CaseProgram("data_races").compile(folder);
        Result result = Dakota.run("explore", "--timeout", 600, "--races", "--runs", 2, elf, "too_many_words");
        assertThat(result.succeeded()).startsWith("No failure in 2 runs");
        assertThat(result.err()).hasLineCount(1).startsWith("dakota: the race detector has filled its 64 MiB");
    }

    @Test
    void stepsLetsARunBeFarLongerThanTheOthers(@TempDir Path folder) {
        Path elf = new CaseProgram("data_races").compile(folder);
        String name = "long_under_some_schedules";
        assertThat(Dakota.run("explore", "--timeout", 600, "--runs", 40, elf, name)
                        .succeeded())
                .contains("ran out of steps");
        assertThat(Dakota.run("explore", "--timeout", 600, "--runs", 40, "--steps", 100_000_000, elf, name)
                        .succeeded())
                .startsWith("No failure in 40 runs")
                .doesNotContain("ran out of steps");
    }

    @Test
    void theTimeLimitCutsARunShort() {
        assertThat(Dakota.run("explore", "--json", "--timeout", 0.2, "--steps", Long.MAX_VALUE, "infloop")
                        .succeeded())
                .contains("\"result\":\"unknown\"", "\"runs\":0", "\"stopped\":\"time\"");
    }

    @Test
    void jsonIsOneLineForAScript() {
        Result result = Dakota.run("explore", "--timeout", 600, "--json", "--races", "adder", 2, 1);
        assertThat(result.status()).isEqualTo(FOUND);
        assertThat(result.out())
                .hasLineCount(1)
                .startsWith("{\"program\":\"adder 2 1\",\"result\":\"fail\",\"runs\":1,")
                .contains("\"failure\":\"race\"", "\"races\":[{\"variable\":\"counter\"", "--races adder 2 1\"");
    }

    @Test
    void badRequestsGetOneLine(@TempDir Path folder) {
        Path image = folder.resolve("my.img");
        Dakota.run("fs", "create", image).succeeded();
        Dakota.run("exec", "--trace", image, "adder").failedWith("will not overwrite");
        Dakota.run("explore", "--runs", 0, "adder").failedWith("--runs");
        Dakota.run("explore", "no_such_program").failedWith("no_such_program");
        Dakota.run("exec", "--schedule", "12345", "adder").failedWith("not a schedule token");
        Dakota.run("exec", "--trace", folder.resolve("missing/trace.json"), "adder")
                .failedWith("no such file");
    }

    @Test
    void racesGoToStandardErrorAndChangeNothingElse() {
        String script = "adder 2 2\nadder_mutex_blocking 2 2\nmpsc_sem\nbarrier_condvar\n";
        Result watched = Dakota.pipe(script, "run", "--clock", "virtual", "--races");
        assertThat(watched.succeeded())
                .isEqualTo(Dakota.pipe(script, "run", "--clock", "virtual").succeeded());
        assertThat(watched.err().lines())
                .satisfiesExactly(
                        line -> assertThat(line).matches("dakota: data race on counter in process \\d+ \\(adder\\)"),
                        line -> assertThat(line)
                                .matches("  thread 1 .add. writes 8 bytes at adder.h:\\d+ in critical_section"),
                        line -> assertThat(line).matches("    from adder.h:\\d+ in add"),
                        line -> assertThat(line)
                                .matches("  thread 2 .add. reads 8 bytes at adder.h:\\d+ in critical_section"),
                        line -> assertThat(line).matches("    from adder.h:\\d+ in add"));
    }

    @Test
    void aTraceHasNestedSpansAndArrowsAndKeepsNamesAsText(@TempDir Path folder) throws IOException {
        Path program = Files.copy(Dakota.ROOT.resolve("user/bin/sync_sem"), folder.resolve("a\"},{\\"));
        Path trace = folder.resolve("trace.json");
        Dakota.run("exec", "--clock", "virtual", "--trace", trace, program).succeeded();
        List<String> lines = Files.readAllLines(trace);
        assertThat(lines).startsWith("[").endsWith("]");
        assertThat(String.join("\n", lines))
                .contains("process 1 (a\\\"},{\\\\)", "\"name\":\"thread 2\"", "\"name\":\"running\"")
                .contains(
                        "\"name\":\"semaphore_down\"", "\"name\":\"blocked\",\"args\":{\"waits for\":\"semaphore 0\"}");

        Map<String, Integer> depths = new HashMap<>();
        Map<String, Integer> arrows = new HashMap<>();
        double time = 0;
        for (String event : lines.subList(1, lines.size() - 1)) {
            String phase = find("\"ph\":\"(.)\"", event);
            if (phase.equals("B") || phase.equals("E")) {
                int depth = depths.merge(find("\"tid\":(\\d+)", event), phase.equals("B") ? 1 : -1, Integer::sum);
                assertThat(depth).isBetween(0, 2);
                double next = Double.parseDouble(find("\"ts\":([\\d.]+)", event));
                assertThat(next).isGreaterThan(time);
                time = next;
            } else if (phase.equals("s") || phase.equals("f")) {
                arrows.merge(find("\"id\":(\\d+)", event), phase.equals("s") ? 1 : -1, Integer::sum);
            }
        }
        assertThat(depths.values()).containsOnly(0);
        assertThat(arrows.values()).hasSizeGreaterThan(2).containsOnly(0);
    }
}
