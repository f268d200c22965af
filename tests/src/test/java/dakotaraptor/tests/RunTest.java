package dakotaraptor.tests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
    @TempDir
    Path folder;

    private Path newImage() {
        Path image = folder.resolve("my disk.img");
        Dakota.run("fs", "create", "--programs", image).succeeded();
        return image;
    }

    @Test
    void whenPipedInputEndsTheLastCommandFinishesAndTheStatusIsZero() {
        Result result = Dakota.pipe("store_fault\nthreads", "run");
        assertThat(result.succeeded()).contains(">> ", "SIGSEGV", "main thread exited.");
        assertThat(result.err()).isEmpty();
    }

    @Test
    void theVirtualClockGivesTheSameBytesOnBothEngines() {
        String script = "threads\nadder 4 300\nsleep_simple\nps\n";
        assertThat(Dakota.pipe(script, "run", "--clock", "virtual", "--engine", "jit")
                        .succeeded())
                .isEqualTo(Dakota.pipe(script, "run", "--clock", "virtual", "--engine", "interpreter")
                        .succeeded());
    }

    @Test
    void aThousandEarlyExitsLeakNothing() {
        String out = Dakota.pipe(
                        "early_exit\nfree\n" + "early_exit\n".repeat(1000) + "free\n", "run", "--clock", "virtual")
                .succeeded();
        String[] reports = out.split(">> free\n", -1);
        assertThat(reports).hasSize(3);
        assertThat(reports[2]).startsWith(reports[1].substring(0, reports[1].indexOf(">> ")));
    }

    @Test
    void aDiskKeepsFilesUnlessItIsASnapshot() throws IOException {
        Path image = newImage();
        Dakota.pipe("echo kept > note\n", "run", "--disk", image).succeeded();
        byte[] before = Files.readAllBytes(image);
        Path added = Files.writeString(folder.resolve("added"), "extra\n");
        String script = "cat note added\necho lost > note\n";
        assertThat(Dakota.pipe(script, "run", "--disk", image, "--snapshot", "--add", added)
                        .succeeded())
                .contains("kept\nextra\n");
        assertThat(Files.readAllBytes(image)).isEqualTo(before);
    }

    @Test
    void aMachineStoppedFromOutsideWritesBackAFileThatIsStillOpen() {
        Path image = newImage();
        Path program = new CaseProgram("unclosed").compile(folder);
        try (Child machine =
                Dakota.start("exec", "--disk", image, "--scheduler", "fifo", program, "writes_and_spins")) {
            machine.out().await("written\n");
            Dakota.run("run", "--disk", image).failedWith("in use");
            machine.process().toHandle().destroy();
            assertThat(machine.awaitExit().status()).isEqualTo(143);
        }
        assertThat(Dakota.run("fs", "get", image, "note").succeeded()).isEqualTo("unsaved");
    }

    @Test
    void theMemoryFlagSetsTheNumberOfFrames() {
        assertThat(Dakota.run("exec", "--memory", "32M", "free").succeeded())
                .isNotEqualTo(Dakota.run("exec", "--memory", "1G", "free").succeeded());
    }

    @Test
    void aListeningMachineOutlivesItsInputAndServesPlainNetcat() {
        OutsideTool netcat = OutsideTool.require("nc");
        try (Child machine = Dakota.start("run", "--telnet", 0)) {
            machine.type("echo from the pipe\n");
            machine.endInput();
            machine.out().await("\nfrom the pipe\n");
            try (Child client = netcat.start("127.0.0.1", machine.awaitPort("telnet"))) {
                client.out().await("\r\nfrom the pipe\r\n");
                client.type("echo from netcat\n");
                client.out().await("\r\nfrom netcat\r\n");
                client.type("\1x");
                assertThat(machine.awaitExit().status()).isZero();
            }
        }
    }

    @Test
    void aLongPasteOverTelnetLosesNothing() throws IOException {
        try (Child machine = Dakota.start("run", "--telnet", 0);
                Socket client = new Socket("127.0.0.1", machine.awaitPort("telnet"))) {
            Child.Transcript screen = new Child.Transcript(client.getInputStream());
            StringBuilder paste = new StringBuilder();
            for (int line = 0; line < 300; line++) {
                paste.append("echo pasted line ").append(line).append("\r\n");
            }
            client.getOutputStream().write(paste.toString().getBytes(ISO_8859_1));
            for (int line = 0; line < 300; line++) {
                screen.await("\npasted line " + line + "\r\n");
            }
        }
    }
}
