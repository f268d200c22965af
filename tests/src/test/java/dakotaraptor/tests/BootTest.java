package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Assembler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code dakota boot} with small guests of our own. */
class BootTest {
    @TempDir
    Path folder;

    @Test
    void aRawKernelEchoesPipedInputThroughTheSbi() throws IOException {
        Path kernel = raw("""
                1:  li a7, 2
                    ecall
                    bltz a0, 1b
                    mv s0, a0
                    li a7, 1
                    ecall
                    li t0, 10
                    bne s0, t0, 1b
                    li a7, 8
                    ecall
                """);

        assertThat(Dakota.pipe("hello\n", "boot", kernel)).isEqualTo(new Result(0, "hello\n", ""));
    }

    @Test
    void anElfLinkedAtTheBaseOfRamStartsInMachineModeAndReportsThroughToHost() throws IOException {
        Path source = Files.writeString(folder.resolve("test.s"), """
                .globl _start, tohost
                _start: csrr t0, mhartid
                    la t0, tohost
                    li t1, 0x0101000000000021
                    sd t1, 0(t0)
                1:  ld t1, 0(t0)
                    bnez t1, 1b
                    li t1, 7 << 1 | 1
                    sw t1, 0(t0)
                2:  j 2b
                .data
                .balign 8
                tohost: .dword 0
                """);
        Path elf = folder.resolve("test");
        OutsideTool.cross("gcc")
                .run(
                        "-march=rv64gc",
                        "-mabi=lp64d",
                        "-nostdlib",
                        "-static",
                        "-Wl,--build-id=none,-Ttext=0x80000000",
                        "-o",
                        elf,
                        source)
                .succeeded();

        Result result = Dakota.run("boot", elf);

        assertThat(result).isEqualTo(new Result(7, "!", result.err()));
        assertThat(result.err()).contains("failure 7");
    }

    @Test
    void aStuckGuestIsExplained() throws IOException {
        Dakota.run("boot", raw("nop\n .word 0")).failedWith("illegal instruction", "0x80200004");
    }

    @Test
    void anIdleGuestRunsUntilTheTimeout() throws IOException {
        assertThat(Dakota.run("boot", "--timeout", "0.2", raw("1: wfi\n j 1b")).status())
                .isEqualTo(124);
    }

    @Test
    void whatCannotBeBootedIsRefusedInOneLine() throws IOException {
        Path large = Files.write(folder.resolve("large"), new byte[3 << 20]);

        Dakota.run("boot").failedWith("nothing to boot");
        Dakota.run("boot", folder.resolve("absent")).failedWith("absent", "no such file");
        Dakota.run("boot", folder).failedWith("directory");
        Dakota.run("boot", "--memory", "4M", "--telnet", 0, large).failedWith("large", "--memory");
        Dakota.run("boot", "--bios", large, large).failedWith("same addresses");
        Dakota.run("boot", "--disk", folder.resolve("absent.img"), large).failedWith("absent.img");
    }

    @Test
    void whatTheBoardCannotHaveIsRefusedInOneLine() throws IOException {
        Path kernel = raw("nop");
        Path large = Files.write(folder.resolve("large"), new byte[3 << 20]);

        Dakota.run("boot", "--harts", 9, kernel).failedWith("--harts", "1 to 8");
        Dakota.run("boot", "--disk-slot", 8, kernel).failedWith("--disk-slot", "0 to 7");
        Dakota.run("boot", "--append", "x".repeat(4096), kernel).failedWith("command line", "4095");
        Dakota.run("boot", "--memory", "6M", "--initrd", large, kernel).failedWith("large", "--memory");
    }

    @Test
    void theDeviceTreeTellsOfHartsTheCommandLineAndTheInitrd() throws IOException {
        Path initrd = Files.writeString(folder.resolve("initrd"), "five.");
        Path printsTheTree = raw("""
                    mv s0, a1
                    lbu t0, 6(s0)
                    lbu a0, 7(s0)
                    slli t0, t0, 8
                    add a0, a0, t0
                    li a2, 0
                    li a6, 0
                    li a7, 0x4442434e
                    ecall
                    li a7, 8
                    ecall
                """);
        Result booted = Dakota.run("boot", "--harts", 8, "--append", "--x root=/a", "--initrd", initrd, printsTheTree);
        Path tree = Files.write(folder.resolve("board.dtb"), booted.outBytes());

        Result result = OutsideTool.require("dtc").run("-I", "dtb", "-O", "dts", tree);

        assertThat(result.succeeded())
                .contains("cpu@7", "bootargs = \"--x root=/a\"")
                .contains("linux,initrd-start = <0x00 0x84200000>", "linux,initrd-end = <0x00 0x84200005>");
        assertThat(result.err()).isEmpty();
    }

    private Path raw(String source) throws IOException {
        return Files.write(
                folder.resolve("kernel.bin"),
                Assembler.assemble(source, 0x8020_0000L).bytes());
    }
}
