package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.firmware.DeviceTree;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Debian's OpenSBI and U-Boot, and the device-tree compiler, as witnesses that the board is what it claims to be. */
class FirmwareTest {
    /** Stops the countdown, shows sector 1, copies it to sector 2 and powers off. */
    private static final String SCRIPT = """

            virtio scan
            virtio read 84000000 1 1
            md.b 84000000 10
            virtio write 84000000 2 1
            poweroff
            """;

    private static final String MARK = "sector number 1.";

    @TempDir
    Path folder;

    private Path disk;

    @BeforeEach
    void makeDisk() throws IOException {
        String sectors = "\0".repeat(512) + MARK;
        disk = Files.write(
                folder.resolve("disk.img"), Arrays.copyOf(sectors.getBytes(StandardCharsets.US_ASCII), 1 << 16));
    }

    @ParameterizedTest
    @CsvSource({"fw_jump.bin, u-boot.bin, legacy", "fw_dynamic.elf, uboot.elf, modern"})
    void openSbiBootsUBootWhichUsesTheDisk(String firmware, String uBoot, String virtio) throws IOException {
        Path bios = OutsideTool.requireFile("/usr/lib/riscv64-linux-gnu/opensbi/generic/" + firmware, "opensbi");

        Result result = Dakota.pipe(SCRIPT, "boot", "--disk", disk, "--virtio", virtio, "--bios", bios, uBoot(uBoot));

        assertThat(result.succeeded()).contains("OpenSBI", "U-Boot", MARK, "poweroff ...");
        assertThat(result.err()).isEmpty();
        assertThat(Files.readString(disk).substring(1024)).startsWith(MARK);
    }

    @Test
    void uBootRunsOnTheBuiltInSbiAndRepeatsExactly() {
        Object[] command = {"boot", "--clock", "virtual", "--stats", "--snapshot", "--disk", disk, uBoot("u-boot.bin")};

        Result first = Dakota.pipe(SCRIPT, command);
        Result second = Dakota.pipe(SCRIPT, command);

        assertThat(first.succeeded()).contains(MARK).doesNotContain("OpenSBI").isEqualTo(second.out());
        assertThat(first.err().lines().findFirst())
                .as("instructions executed")
                .isEqualTo(second.err().lines().findFirst());
    }

    @Test
    void aReadOnlyDiskIsLeftAlone() throws IOException {
        byte[] before = Files.readAllBytes(disk);

        Result result = Dakota.pipe(SCRIPT, "boot", "--read-only", "--disk", disk, uBoot("u-boot.bin"));

        assertThat(result.succeeded()).contains(MARK, "ERROR");
        assertThat(disk).hasBinaryContent(before);
    }

    @Test
    void dtcAcceptsTheDeviceTreeWithoutAWarning() throws IOException {
        Path tree = Files.write(folder.resolve("board.dtb"), DeviceTree.of(5L << 30));

        Result result = OutsideTool.require("dtc").run("-I", "dtb", "-O", "dts", tree);

        assertThat(result.succeeded()).contains("reg = <0x00 0x80000000 0x01 0x40000000>", "serial@10000000");
        assertThat(result.err()).isEmpty();
    }

    private static Path uBoot(String file) {
        return OutsideTool.requireFile("/usr/lib/u-boot/qemu-riscv64_smode/" + file, "u-boot-qemu");
    }
}
