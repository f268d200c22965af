package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code dakota boot --harts} with {@code tests/programs/smp}, which QEMU runs too. */
class SeveralHartsTest {
    /** What every correct machine prints, up to the sum that a missing lock spoils. */
    private static final String EXPECTED = """
            started 100
            started 100
            started 100
            started twice 6
            token 80
            reserved 12000
            sc failed 1
            locked 12000
            window 4
            window 8
            window 12
            code 8000
            code 16000
            code 24000
            timers 4
            claimed 10
            started again 100
            racy\s""";

    @TempDir
    static Path folder;

    private static Path kernel;

    @BeforeAll
    static void build() {
        Path source = Dakota.ROOT.resolve("tests/programs/smp");
        kernel = folder.resolve("smp");
        List<Object> words = new ArrayList<>(List.of("-march=rv64gc", "-mabi=lp64d", "-mcmodel=medany", "-O1", "-g"));
        words.addAll(List.of("-Wall", "-Wextra", "-Werror", "-ffreestanding", "-nostdlib", "-static", "-fno-pie"));
        words.addAll(List.of("-Wl,--build-id=none", "-T", source.resolve("smp.ld"), source.resolve("smp.c")));
        words.addAll(List.of("-o", kernel));
        OutsideTool.cross("gcc").run(words.toArray()).succeeded();
    }

    @Test
    void qemuPrintsWhatIsExpected() {
        Result result = OutsideTool.require("qemu-system-riscv64")
                .run(
                        "-M",
                        "virt",
                        "-smp",
                        4,
                        "-nographic",
                        "-nic",
                        "none",
                        "-bios",
                        openSbi("fw_dynamic.bin"),
                        "-kernel",
                        kernel);

        assertThat(result.succeeded()).contains(EXPECTED);
    }

    @ParameterizedTest
    @CsvSource({"fw_jump.bin, virtual, jit", "fw_dynamic.bin, real, jit", "fw_dynamic.bin, virtual, interpreter"})
    void openSbiStartsFourHarts(String firmware, String clock, String engine) {
        Result result = boot("--bios", openSbi(firmware), "--clock", clock, "--engine", engine);

        assertThat(result.succeeded())
                .containsPattern("Platform HART Count +: 4")
                .contains(EXPECTED);
    }

    @Test
    void aSeedGivesOneRunOnBothEnginesAndAnotherSeedAnother() {
        Result translated = boot("--clock", "virtual", "--seed", 1, "--stats");
        Result interpreted = boot("--clock", "virtual", "--seed", 1, "--stats", "--engine", "interpreter");
        Result other = boot("--clock", "virtual", "--seed", 2);

        assertThat(translated.succeeded()).startsWith(EXPECTED).doesNotContain("racy 12000");
        assertThat(interpreted.succeeded()).isEqualTo(translated.out());
        assertThat(interpreted.err().lines().findFirst())
                .as("instructions executed")
                .isEqualTo(translated.err().lines().findFirst());
        assertThat(other.succeeded()).startsWith(EXPECTED).isNotEqualTo(translated.out());
    }

    @Test
    void gdbShowsEachHartAsAThreadAndChangesNothing() throws IOException {
        OutsideTool gdb = OutsideTool.require("gdb-multiarch");
        try (Child machine = Dakota.start("boot", "--harts", 4, "--clock", "virtual", "--gdb", 0, kernel)) {
            Path script = Files.writeString(folder.resolve("script.gdb"), """
                    target remote 127.0.0.1:%d
                    info threads
                    break claim_uart
                    continue
                    stepi
                    thread apply all print $mhartid
                    thread 1
                    backtrace
                    monitor ps
                    monitor regs 3
                    monitor regs 4
                    continue
                    """.formatted(machine.awaitPort("gdb")));

            String said = Child.run(
                            gdb.command("-nx", "-batch", "-x", script, kernel).redirectErrorStream(true), new byte[0])
                    .succeeded();

            assertThat(said)
                    .containsSubsequence(
                            "\"hart 0\" (supervisor mode)",
                            "\"hart 3\" (stopped)",
                            "Thread 3 \"hart 2\" hit Breakpoint 1",
                            "$1 = 3",
                            "$4 = 0",
                            "lead (",
                            "* hart 2  pc 00000000802",
                            "in supervisor mode",
                            "no hart 4",
                            "exited normally");
            assertThat(machine.awaitExit().out())
                    .isEqualTo(boot("--clock", "virtual").succeeded());
        }
    }

    private static Result boot(Object... flags) {
        List<Object> words = new ArrayList<>(List.of("boot", "--harts", 4, kernel));
        words.addAll(List.of(flags));
        ProcessBuilder command = Dakota.command(words.toArray());
        command.environment().merge("DAKOTA_OPTS", "-Ddakota.eager=50", (old, added) -> old + " " + added);
        return Child.run(command, new byte[0]);
    }

    private static Path openSbi(String file) {
        return OutsideTool.requireFile("/usr/lib/riscv64-linux-gnu/opensbi/generic/" + file, "opensbi");
    }
}
