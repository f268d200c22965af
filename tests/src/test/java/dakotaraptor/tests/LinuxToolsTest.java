package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.linux.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Linux programs with the shell, the flags and the tools. */
class LinuxToolsTest {
    private static final long NEW_YEAR_2025 = 1_735_689_600;

    @TempDir
    static Path folder;

    private static Path program() {
        return LinuxProgram.named("everyday").compile(folder);
    }

    @Test
    void bothKindsShareAPipelineAtTheShell() {
        Result result = Dakota.pipe("echo hello | everyday upper | cat\n", "run", "--add", program());
        assertThat(result.succeeded()).contains("HELLO\n");
    }

    @Test
    void ctrlCReachesAHandlerAndPsShowsTheFutexes() {
        try (Child shell = Dakota.start("run", "--add", program())) {
            shell.type("everyday catch\n");
            shell.out().await("waiting\n");
            shell.type("\3");
            shell.out().await("code 2");
            shell.type("everyday deadlock &\n");
            shell.out().await("Deadlock in process");
            shell.type("ps\n");
            shell.endInput();
            assertThat(shell.awaitExit().succeeded()).containsPattern("everyday .*futex");
        }
    }

    @Test
    void oneReadGetsALineOnTheVirtualClock() {
        assertThat(Dakota.pipe("a line\nmore\n", "exec", "--clock", "virtual", program(), "read")
                        .status())
                .isEqualTo(7);
    }

    @Test
    void aDeadlockAmongFutexesGives123() {
        Result result = Dakota.run("exec", program(), "deadlock");
        assertThat(result.status()).isEqualTo(123);
        assertThat(result.out()).contains("Deadlock in process 1 (everyday)", "thread 0", "thread 1");
    }

    @Test
    void standardErrorCanGoElsewhere() {
        String message = "missing: No such file or directory\n";
        Path file = folder.resolve("errors");
        assertThat(Dakota.run("exec", program())).isEqualTo(new Result(0, "out\n" + message, ""));
        assertThat(Dakota.run("exec", "--stderr", "-", program())).isEqualTo(new Result(0, "out\n", message));
        assertThat(Dakota.run("exec", "--stderr", file, program())).isEqualTo(new Result(0, "out\n", ""));
        assertThat(file).hasContent(message);
        assertThat(Dakota.run("exec", "--stderr", "-", "cat", "missing").err()).contains("missing");
    }

    @Test
    void aForgottenFileNameCostsNoSource() throws IOException {
        Path source = Files.writeString(folder.resolve("mine.c"), "int main() {}");
        Dakota.run("exec", "--stderr", source, "echo").failedWith("--stderr will not overwrite");
        Dakota.run("exec", "--trace", source, "echo").failedWith("--trace will not overwrite");
        assertThat(source).hasContent("int main() {}");
    }

    @Test
    void theLogAndTheTraceUseLinuxsNames() {
        Path trace = folder.resolve("trace.json");
        assertThat(Dakota.run("exec", "--log", "fs,mm", "--trace", trace, program())
                        .err())
                .containsPattern("openat\\(fd=-100, path=\"missing\", .* = -ENOENT")
                .containsPattern("brk\\(address=0x0\\) = 0x")
                .doesNotContain("exit_group");
        assertThat(trace).content().contains("\"openat\"", "\"exit_group\"");
    }

    @Test
    void aProgramThatFailsIsToldWhatItLacked() {
        assertThat(Dakota.run("exec", program(), "socket").out()).endsWith("this kernel lacks: socket\n");
    }

    @Test
    void theDateIsFixedOnlyOnTheVirtualClock() {
        assertThat(Dakota.run("exec", "--clock", "virtual", program(), "date").succeeded())
                .isEqualTo(NEW_YEAR_2025 + "\n");
        assertThat(Dakota.run("exec", program(), "date").succeeded()).isNotEqualTo(NEW_YEAR_2025 + "\n");
    }

    @Test
    void aProgramWithNoAbiTagIsKnownByItsStartSymbol() {
        Path untagged = folder.resolve("untagged");
        OutsideTool.linuxCross("objcopy")
                .run("-R", ".note.ABI-tag", program(), untagged)
                .succeeded();
        assertThat(Dakota.run("exec", untagged).succeeded()).startsWith("out\n");
    }

    @Test
    void aDynamicProgramIsToldToLinkStatically() {
        Path source = LinuxProgram.named("everyday").source();
        Path elf = folder.resolve("dynamic");
        OutsideTool.linuxCross("gcc").run(source, "-o", elf).succeeded();
        Dakota.run("exec", elf).failedWith("-static");
    }

    @Test
    void gdbShowsEachThreadsLocalsAndPagesThatHaveNoFrame() {
        OutsideTool gdb = OutsideTool.require("gdb-multiarch");
        try (Child machine = Dakota.start("exec", "--gdb", 0, program(), "deadlock")) {
            String script = "target remote 127.0.0.1:" + machine.awaitPort("gdb") + """
                    ;break arrived;continue;print mine;print (int) errno;thread 1;print mine;print (int) errno;\
                    print untouched[500000];set var untouched[600000] = 7;print untouched[600000];monitor ps""";
            Stream<String> commands = Stream.of(script.split(";")).flatMap(line -> Stream.of("-ex", line));
            Result said = gdb.run(Stream.concat(Stream.of("-nx", "-batch", program()), commands)
                    .toArray());
            assertThat(said.out() + said.err())
                    .containsSubsequence("$1 = 6", "$2 = 33", "$3 = 5", "$4 = 34", "$5 = 0 ", "$6 = 7 ")
                    .contains("process 1 (everyday)");
        }
    }

    @Test
    void theManualListsEveryCallAsTheKernelDoes() throws IOException {
        List<String> lines = Files.readAllLines(Dakota.ROOT.resolve("docs/linux.md"));
        for (Call call : Call.values()) {
            String rest = switch (call.support()) {
                case FULL -> "In full";
                case PARTIAL -> call.note();
                case ACCEPTED -> "Accepted";
                case DECLINED -> "Declined";
            };
            assertThat(lines)
                    .as(call.label())
                    .anyMatch(line -> line.matches("\\|[^|]*`" + call.label() + "`.*") && line.contains("| " + rest));
        }
    }
}
