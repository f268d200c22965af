package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExecTest {
    @TempDir
    Path folder;

    @Test
    void standardOutputIsTheProgramsAndNothingElse() {
        assertThat(Dakota.run("exec", "echo", "a  b", "c")).isEqualTo(new Result(0, "a  b c\n", ""));
    }

    @Test
    void wordsAfterTheProgramAreItsOwn() {
        assertThat(Dakota.run("exec", "echo", "--help", "--timeout", "x", "--", "@file", "-h")
                        .succeeded())
                .isEqualTo("--help --timeout x -- @file -h\n");
    }

    @Test
    void everyBytePassesThroughTheConsoleUnchanged() {
        byte[] bytes = new byte[100_000];
        new Random(1).nextBytes(bytes);
        assertThat(Child.run(Dakota.command("exec", "cat"), bytes).outBytes()).isEqualTo(bytes);
    }

    @Test
    void theStatusIsTheProgramsCodeModulo256() {
        Result result = Dakota.run("exec", "store_fault");
        assertThat(result.status()).isEqualTo(256 - 11);
        assertThat(result.out()).contains("SIGSEGV=11");
    }

    @Test
    void aHostProgramAndAddedFilesGoOnTheDiskUnderTheirBaseNames() throws IOException {
        Path program = Files.copy(Dakota.ROOT.resolve("user/bin/cat"), folder.resolve("my cat"));
        Path one = Files.writeString(folder.resolve("one.txt"), "1\n");
        Path two = Files.writeString(folder.resolve("two.txt"), "2\n");
        assertThat(Dakota.run("exec", "--add", one, "--add", two, program, "one.txt", "two.txt")
                        .succeeded())
                .isEqualTo("1\n2\n");
    }

    @Test
    void aMistypedProgramGetsTheNearestName() {
        Dakota.run("exec", "thread").failedWith("no program 'thread'; did you mean threads?");
        assertThat(Dakota.run("exec", "zebra").err()).endsWith("no program 'zebra'\n");
    }

    @Test
    void aDiskNeedsNothingButTheProgram() {
        Path image = folder.resolve("empty.img");
        Dakota.run("fs", "create", image).succeeded();
        assertThat(Dakota.run("exec", "--disk", image, Dakota.ROOT.resolve("user/bin/echo"), "hi")
                        .succeeded())
                .isEqualTo("hi\n");
    }

    @Test
    void aTimeoutCountsTheHostsSecondsOnEitherClock() {
        for (String clock : new String[] {"real", "virtual"}) {
            Result result = Dakota.run("exec", "--clock", clock, "--timeout", "0.3", "infloop");
            assertThat(result.status()).isEqualTo(124);
        }
    }

    @Test
    void aClosedOutputEndsTheRun() throws IOException, InterruptedException {
        Process process = Dakota.command("exec", "--timeout", 60, "threads").start();
        process.getInputStream().close();
        assertThat(process.getErrorStream()).hasContent("dakota: standard output: Broken pipe");
        assertThat(process.waitFor()).isEqualTo(125);
    }

    @Test
    void aTimeoutWindsUpARunWhoseOutputNobodyReads() throws IOException, InterruptedException {
        Path trace = folder.resolve("trace.json");
        Process process = Dakota.command("exec", "--timeout", 1.5, "--trace", trace, "cat")
                .redirectInput(new File("/dev/zero"))
                .start();
        assertThat(process.getErrorStream()).hasContent("dakota: stopped by --timeout");
        assertThat(process.waitFor()).isEqualTo(124);
        assertThat(JsonParser.parseString(Files.readString(trace)).isJsonNull()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"exec --add FIFO echo", "run --trace FIFO", "exec FIFO", "boot FIFO"})
    void aTimeoutCoversTheSetUp(String command) {
        Path fifo = folder.resolve("fifo");
        OutsideTool.require("mkfifo").run(fifo).succeeded();
        Result result = Dakota.run(
                Stream.of(command.replaceFirst(" ", " --timeout 0.1 ").split(" "))
                        .map(word -> word.equals("FIFO") ? fifo : word)
                        .toArray());
        assertThat(result.status()).isEqualTo(124);
        assertThat(result.err()).contains("stopped by --timeout before the machine started");
    }

    @Test
    void streamsThatDoNotBlockLoseNothing() {
        String unblock = "for (STDIN, STDOUT) { fcntl $_, F_SETFL, O_NONBLOCK } exec @ARGV";
        try (Child cat =
                OutsideTool.require("perl").start("-MFcntl", "-e", unblock, Dakota.launcher(), "exec", "cat")) {
            cat.type("first\n");
            cat.out().await("first\n");
            String rest = "0123456789".repeat(50_000);
            cat.type(rest);
            cat.endInput();
            assertThat(cat.awaitExit().succeeded().length()).isEqualTo(6 + rest.length());
        }
    }

    @Test
    void statisticsGoToStandardError() {
        Result result = Dakota.run("exec", "--stats", "echo", "hi");
        assertThat(result.succeeded()).isEqualTo("hi\n");
        assertThat(result.err()).containsPattern("instructions +[1-9]").contains("MIPS", "translations", "TLB misses");
    }

    @Test
    void theLogHasTheNamedSubsystemsAndStaysOffStandardOutput() {
        Result result = Dakota.run("exec", "--log", "Syscall, task", "--log", "mm", "echo", "hi");
        assertThat(result.succeeded()).isEqualTo("hi\n");
        assertThat(result.err())
                .contains("write(fd=1, ", "starts echo", "user stack")
                .doesNotContain(" runs");
    }

    @Test
    void theKernelThreadsDemonstrateThemselves() {
        assertThat(Dakota.run("demo", "kthreads", "--clock", "virtual").succeeded())
                .contains("hello thread", "arg is 666", "Breakpoint at 0x", "100 ticks!");
    }

    @Test
    void aDeviceThatIsNoTerminalIsPipedInputAndHasNoEscapes() throws IOException, InterruptedException {
        Process process = Dakota.command("exec", "--timeout", 60, "cat")
                .redirectInput(new File("/dev/urandom"))
                .start();
        try (InputStream out = process.getInputStream()) {
            assertThat(out.readNBytes(1 << 20).length).isEqualTo(1 << 20);
        }
        assertThat(process.getErrorStream()).hasContent("dakota: standard output: Broken pipe");
        assertThat(process.waitFor()).isEqualTo(125);
    }
}
