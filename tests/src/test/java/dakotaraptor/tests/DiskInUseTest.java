package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an image is promised while the kernel writes to it. Closing a {@link Child} kills it without warning. */
class DiskInUseTest {
    private Path image;

    @BeforeEach
    void createImage(@TempDir Path folder) {
        image = folder.resolve("disk.img");
        Dakota.run("fs", "create", "--programs", "--size", "4M", image).succeeded();
    }

    @Test
    void aKilledMachineKeepsItsClosedFilesAndLeavesAtWorstLeaks() {
        try (Child machine = Dakota.start("run", "--disk", image)) {
            machine.type("echo precious > kept\necho 'under'way\n");
            machine.type("cat user_shell user_shell > churn\nrm churn\n".repeat(500));
            machine.out().await("underway");
            Dakota.run("fs", "rm", image, "kept").failedWith("in use");
        }

        assertThat(Dakota.run("fs", "get", image, "kept").succeeded()).isEqualTo("precious\n");
        assertThat(Dakota.run("fs", "check", "--repair", image).succeeded()).contains("clean");
    }

    @Test
    void aSnapshotKeepsWritersOutAndLetsReadersIn() {
        try (Child machine = Dakota.start("run", "--disk", image, "--snapshot")) {
            machine.out().await(">> ");
            Dakota.run("fs", "rm", image, "cat").failedWith("in use");
            assertThat(Dakota.run("fs", "ls", image).succeeded()).contains("cat\n");
        }
    }

    private ProcessBuilder qemu(String driveOptions) {
        String words =
                "-M virt -S -display none -serial none -nic none -monitor stdio -device virtio-blk-device,drive=d";
        ProcessBuilder qemu = OutsideTool.require("qemu-system-riscv64").command((Object[]) words.split(" "));
        qemu.command().addAll(List.of("-drive", "if=none,id=d,format=raw,file=" + image + driveOptions));
        return qemu;
    }

    @Test
    void qemusLockAndOursSeeEachOther() {
        try (Child qemu = new Child(qemu(""))) {
            qemu.type("info status\n");
            qemu.out().await("paused");
            Dakota.run("exec", "--disk", image, "--snapshot", "echo").failedWith("in use");
            Dakota.run("fs", "rm", image, "cat").failedWith("in use");
        }
        try (Child qemu = new Child(qemu(",readonly=on"))) {
            qemu.type("info status\n");
            qemu.out().await("paused");
            Dakota.run("fs", "ls", image).succeeded();
            Dakota.run("fs", "rm", image, "cat").failedWith("in use");
        }
        try (Child machine = Dakota.start("run", "--disk", image, "--snapshot")) {
            machine.out().await(">> ");
            byte[] quit = "quit\n".getBytes(StandardCharsets.US_ASCII);
            assertThat(Child.run(qemu(""), quit).err()).contains("lock");
        }
    }

    @Test
    void aDiskThatProgramsFillStaysClean() {
        String fill = "cat" + " user_shell".repeat(40) + " > part\ncat" + " part".repeat(40) + " > full\n";
        Dakota.pipe(fill, "run", "--disk", image).succeeded();
        assertThat(Dakota.run("fs", "check", image).succeeded()).containsPattern(", [012] of \\d+ blocks free");

        Dakota.pipe("rm adder\nrm full\necho again > new\n", "run", "--disk", image)
                .succeeded();
        assertThat(Dakota.run("fs", "ls", image).succeeded().lines())
                .contains("new")
                .doesNotContain("adder", "full");
        Dakota.run("fs", "check", image).succeeded();
    }

    @Test
    void anImageWithSharedBlocksIsRefusedUntouched() throws IOException {
        int firstPointerOfInode1 = 2 * 512 + 128 + 4;
        ByteBuffer damaged = ByteBuffer.wrap(Files.readAllBytes(image));
        damaged.putInt(firstPointerOfInode1, damaged.getInt(firstPointerOfInode1 + 128));
        Files.write(image, damaged.array());

        Dakota.pipe("echo x > adder\n", "run", "--disk", image).failedWith("damaged", "shared");
        assertThat(image).hasBinaryContent(damaged.array());
    }
}
