package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The programs on the default disk. */
class ProgramsTest {
    private static final int ABORTED = 256 - 6;

    private static Result exec(String commandLine) {
        return Dakota.run((Object[]) ("exec --clock virtual " + commandLine).split(" "));
    }

    private static String script(String... lines) {
        return Dakota.pipe(String.join("\n", lines), "run", "--clock", "virtual")
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"real", "virtual"})
    void usertestsPassesAndLeaksNothing(String clock) {
        // The first line makes the shell's heap and the file that usertests leaves, so the two reports can be equal.
        String output = Dakota.pipe("filetest_simple\nfree\nusertests\nfree\n", "run", "--clock", clock)
                .succeeded();
        assertThat(output).contains("Usertests passed!");
        List<String> commands = List.of(output.split(">> "));
        assertThat(commands.get(4)).startsWith("free\n").isEqualTo(commands.get(2));
    }

    @Test
    void usertestsFailsWhenAProgramIsMissing() {
        assertThat(script("rm store_fault", "usertests", "usertests_simple"))
                .containsSubsequence(
                        "store_fault is missing",
                        "FAILED store_fault",
                        "Usertests failed!",
                        "(usertests) exited with code 1",
                        "Usertests passed!");
    }

    @ParameterizedTest
    @ValueSource(strings = {"threads", "threads_arg"})
    void threadsPrintsWhatTheChapterSays(String program) {
        assertThat(exec(program).succeeded()).isEqualTo("a".repeat(1000) + "b".repeat(1000) + "c".repeat(1000) + """
                        thread#1 exited with code 1
                        thread#2 exited with code 2
                        thread#3 exited with code 3
                        main thread exited.
                        """);
    }

    @Test
    void theMainThreadTakesTheOthersWithIt() {
        assertThat(exec("early_exit").succeeded()).isEqualTo("main thread exited.\n");
        assertThat(exec("early_exit2").succeeded()).isEqualTo("into thread_a\nmain thread exited.\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"adder", "adder_simple_spin", "adder_simple_yield"})
    void theWrongAddersLoseAdditionsAtTheirDefaultSize(String program) {
        assertThat(exec(program).status()).isEqualTo(ABORTED);
    }

    @Test
    void onlyTheBarrierKeepsThePhasesApart() {
        String inOrder = "a".repeat(900) + "b".repeat(900) + "c".repeat(900) + "\nOK!\n";
        assertThat(exec("barrier_condvar").succeeded()).isEqualTo(inOrder);
        assertThat(exec("barrier_fail").succeeded()).hasSameSizeAs(inOrder).contains("ca");
    }

    @Test
    void lsListsEveryProgramInOrder() throws IOException {
        try (Stream<Path> programs = Files.list(UserFolder.CHECKOUT.resolve("bin"))) {
            assertThat(exec("ls").succeeded().lines())
                    .containsExactlyElementsOf(programs.map(p -> p.getFileName().toString())
                            .sorted()
                            .toList());
        }
    }

    @Test
    void psShowsWhatEachThreadWaitsFor() {
        assertThat(script("phil_din_mutex &", "sleep_simple", "ps"))
                .contains("PID PPID  TID NAME")
                .containsPattern("- +- +- \\[\\w+] +blocked")
                .containsPattern("0 +- +0 initproc +blocked +\\d+ +\\d+ no +a child")
                .containsPattern("2 +1 +\\d phil_din_mutex +blocked .* mutex \\d, held by")
                .containsPattern("ps +running");
    }

    @Test
    void theFileToolsWorkTogether() {
        assertThat(script("echo ' a  bc' > f", "wc f", "cat f f | wc -lw", "wc -x"))
                .contains("wc f\n1 2 7 f\n", "wc -lw\n2 4\n", "usage: wc");
        assertThat(script("echo -n a b > f", "ls -l f", "cat f f | count_lines", "rm f", "ls f", "poweroff"))
                .contains(">> ls -l f\n       3 f\n", "count_lines\n1\n", ">> rm f\n>> ls f\nls: f: no such file\n")
                .endsWith(">> poweroff\n");
        assertThat(exec("poweroff 3").status()).isEqualTo(3);
    }

    @Test
    void badArgumentsGetAMessage() {
        assertThat(script(
                        "adder two",
                        "adder_peterson_spin 3",
                        "until_timeout infloop",
                        "until_timeout absent 10",
                        "cat absent",
                        "rm absent",
                        "rm cat < cat",
                        "kill 999",
                        "kill me",
                        "kill -99 1",
                        "poweroff now"))
                .containsSubsequence(
                        "usage: adder [THREADS [COUNT]]",
                        "with 1 to 2 threads",
                        "usage: until_timeout",
                        "cannot run absent",
                        "cat: absent: no such file",
                        "rm: absent: no such file",
                        "rm: cat: in use",
                        "kill: 999: no such process",
                        "kill: me: not a PID",
                        "usage: kill",
                        "usage: poweroff");
    }
}
