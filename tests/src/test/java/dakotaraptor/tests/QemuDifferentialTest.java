package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random instruction sequences end in the same state here and under QEMU. A differing line names the block. */
class QemuDifferentialTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void bothEnginesAgreeWithQemu(long seed, @TempDir Path folder) throws IOException {
        OutsideTool qemu = OutsideTool.require("qemu-system-riscv64");
        Path program = Files.write(folder.resolve("random.bin"), RandomProgram.generate(seed));

        List<String> expected = qemu.run("-M", "virt", "-nographic", "-nic", "none", "-bios", program)
                .succeeded()
                .lines()
                .toList();

        assertThat(expected).hasSize(RandomProgram.BLOCKS).doesNotHaveDuplicates();
        assertThat(ours(program, "interpreter", "")).isEqualTo(expected);
        assertThat(ours(program, "jit", "-Ddakota.eager=20")).isEqualTo(expected);
    }

    private static List<String> ours(Path program, String engine, String jvmFlag) {
        ProcessBuilder command = Dakota.command("boot", "--engine", engine, "--bios", program);
        command.environment().merge("DAKOTA_OPTS", jvmFlag, (old, added) -> old + " " + added);
        return Child.run(command, new byte[0]).succeeded().lines().toList();
    }
}
