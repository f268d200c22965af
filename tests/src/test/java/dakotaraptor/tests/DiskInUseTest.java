package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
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
