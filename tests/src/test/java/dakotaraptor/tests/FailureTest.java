package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every failure of {@code dakota} itself is one line that names the cause, and status 125. */
class FailureTest {
    private static final int ROOT_INODE = 2 * 512;
    private static final int ELF_MACHINE = 18;
    private static final byte X86_64 = 62;

    @TempDir
    Path folder;

    private Path newImage() {
        Path image = folder.resolve("disk.img");
        Dakota.run("fs", "create", image).succeeded();
        return image;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            jump                        | Unknown command: 'jump'
            run --dusk x                | --dusk
            run threads                 | Unexpected argument: 'threads'
            run --memory 3X             | not a size
            run --engine warp           | warp
            run --telnet 99999          | not a port
            run --scheduler lottery     | round-robin
            run --log task,disk         | is not one of syscall
            run --disk missing.img      | missing.img: no such file
            run --add missing.txt       | missing.txt: no such file
            exec                        | PROGRAM
            exec nonesuch               | no program 'nonesuch'
            exec pom.xml                | ./pom.xml
            exec ./pom.xml              | not an ELF
            exec ./missing              | missing: no such file
            demo                        | subcommand
            """)
    void badWords(String words, String cause) {
        Result result = Dakota.run((Object[]) words.split(" "));
        result.failedWith(cause);
        assertThat(result.out()).isEmpty();
    }

    @Test
    void anImageThatIsNotEasyFs() throws IOException {
        Path image = Files.write(folder.resolve("zeros.img"), new byte[1 << 20]);
        Dakota.run("run", "--disk", image).failedWith("zeros.img", "easy-fs");
    }

    @Test
    void aDamagedImage() throws IOException {
        Path image = newImage();
        Dakota.run("fs", "put", image, "pom.xml").succeeded();
        try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
            file.seek(ROOT_INODE + 4);
            file.writeInt(-1);
        }
        Dakota.run("run", "--disk", image).failedWith("disk.img", "damaged");
    }

    @Test
    void anImageWithNoShell() {
        Dakota.run("run", "--disk", newImage()).failedWith("initproc");
    }

    @Test
    void anElfForAnotherCpuIsNotPutOnTheDisk() throws IOException {
        byte[] elf = Files.readAllBytes(Dakota.ROOT.resolve("user/bin/echo"));
        elf[ELF_MACHINE] = X86_64;
        Path image = newImage();
        Dakota.run("exec", "--disk", image, Files.write(folder.resolve("echo"), elf))
                .failedWith("x86-64");
        assertThat(Dakota.run("fs", "ls", image).succeeded()).isEmpty();
    }

    @Test
    void aBusyPortUnlessAnyPortWillDo() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            int port = taken.getLocalPort();
            Dakota.run("run", "--telnet", port).failedWith("127.0.0.1:" + port, "in use");
            try (Child machine = Dakota.start("run", "--telnet", port, "--any-port")) {
                assertThat(machine.awaitPort("telnet")).isNotEqualTo(port);
            }
        }
    }

    @Test
    void moreMemoryThanTheJvmMayHave() {
        ProcessBuilder command = Dakota.command("run", "--memory", "1G");
        command.environment().put("DAKOTA_OPTS", "-Xmx512m");
        Child.run(command, new byte[0]).failedWith("--memory");
    }
}
