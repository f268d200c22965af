package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every failure of {@code dakota} itself is one line that names the cause, and status 125. */
class FailureTest {
    private static final int ROOT_INODE = 2 * 512;
    private static final int ELF_MACHINE = 18;
    private static final byte X86_64 = 62;
    private static final byte CTRL_A = 1;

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
            run --scheduler no-such     | round-robin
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

    @ParameterizedTest
    @ValueSource(strings = {"exec --clock virtual echo hi", "explore --runs 1 echo", "completion", "--help"})
    void outputThatCannotBeWritten(String words) {
        File full = new File("/dev/full");
        assumeTrue(full.exists(), "this host has no /dev/full");
        Child.run(Dakota.command((Object[]) words.split(" ")).redirectOutput(full), new byte[0])
                .failedWith("standard output");
    }

    @Test
    void aWriteThatIsLostWhenTheUserQuits() throws IOException {
        Path image = newImage();
        Dakota.run("fs", "put", image, new CaseProgram("unclosed").compile(folder))
                .succeeded();
        String script =
                "ulimit -f 1; exec \"$0\" exec --disk \"$1\" --scheduler fifo --telnet 0 unclosed writes_and_spins";
        try (Child machine = new Child(OutsideTool.require("sh").command("-c", script, Dakota.launcher(), image));
                Socket client = new Socket("127.0.0.1", machine.awaitPort("telnet"))) {
            machine.out().await("written\n");
            client.getOutputStream().write(new byte[] {CTRL_A, 'x'});
            Result result = machine.awaitExit();
            assertThat(result.err()).contains("dakota: the disk failed: cannot write block");
            assertThat(result.status()).isEqualTo(125);
        }
    }

    @Test
    void aRefusedCommandChangesNoFile() throws IOException {
        Path image = newImage();
        byte[] before = Files.readAllBytes(image);
        Path trace = Files.writeString(folder.resolve("old.json"), "[]");
        Path echo = Dakota.ROOT.resolve("user/bin/echo");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Map<String, List<Object>> refusals = Map.of(
                    "not a schedule token", List.of("--schedule", "12345", echo),
                    "no scheduler", List.of("--scheduler", "lottery", echo),
                    "telnet: cannot listen", List.of("--telnet", taken.getLocalPort(), echo),
                    "gdb: cannot listen", List.of("--gdb", taken.getLocalPort(), echo),
                    "will not overwrite", List.of("--telnet", 0, "--trace", image, echo),
                    "no program", List.of("--add", echo, "nonesuch"));
            refusals.forEach((cause, rest) -> {
                List<Object> words = new ArrayList<>(List.of("exec", "--disk", image, "--trace", trace));
                words.addAll(rest);
                Dakota.run(words.toArray()).failedWith(cause);
                assertThat(image).as(cause).hasBinaryContent(before);
                assertThat(trace).as(cause).hasContent("[]");
            });
        }
    }

    @Test
    void aClassThatIsMissingFromTheJar() throws IOException {
        Path jar = Files.copy(Dakota.ROOT.resolve("target/dakota.jar"), folder.resolve("dakota.jar"));
        try (FileSystem classes = FileSystems.newFileSystem(jar)) {
            Files.delete(classes.getPath("dakotaraptor/os/arch/KernelImage.class"));
        }
        Path launcher = Files.copy(Dakota.ROOT.resolve("target/dakota"), folder.resolve("dakota"));
        Child.run(OutsideTool.require("sh").command(launcher, "exec", "echo"), new byte[0])
                .failedWith("internal error", "NoClassDefFoundError");
    }
}
