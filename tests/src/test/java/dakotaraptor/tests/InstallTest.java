package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Makefile, the launcher and the jar, as someone outside the checkout meets them. */
class InstallTest {
    private static final byte[] NO_INPUT = {};

    @TempDir
    Path folder;

    /** Maven is replaced by {@code false}: nothing has changed since the build, so it must not be started. */
    private static ProcessBuilder make(String... words) {
        ProcessBuilder make = OutsideTool.require("make").command("MVN=false");
        make.command().addAll(List.of(words));
        make.environment().keySet().removeAll(List.of("MAKEFLAGS", "MAKELEVEL"));
        return make.directory(Dakota.ROOT.toFile());
    }

    private Result inFolder(Path program, Object... arguments) {
        return Child.run(new OutsideTool(program).command(arguments).directory(folder.toFile()), NO_INPUT);
    }

    @Test
    void anInstalledCopyWorksAnywhereThroughLinksAndSpaces() throws IOException {
        Path prefix = folder.resolve("my tools");
        Child.run(make("install", "PREFIX=" + prefix), NO_INPUT).succeeded();
        Path link = Files.createSymbolicLink(folder.resolve("a link"), Path.of("my tools/bin/dakota"));
        Files.writeString(folder.resolve("a note"), "read me\n");
        assertThat(inFolder(link, "exec", "--add", "a note", "cat", "a note"))
                .isEqualTo(new Result(0, "read me\n", ""));
        assertThat(prefix.resolve("lib/dakota/dakota.jsa")).isNotEmptyFile();
        assertThat(prefix.resolve("share/bash-completion/completions/dakota")).isNotEmptyFile();

        Path moved = Files.move(prefix, folder.resolve("moved"));
        assertThat(inFolder(moved.resolve("bin/dakota"), "exec", "echo", "hi"))
                .as("with a class archive that no longer fits")
                .isEqualTo(new Result(0, "hi\n", ""));

        Child.run(make("uninstall", "PREFIX=" + moved), NO_INPUT).succeeded();
        try (Stream<Path> left = Files.walk(moved)) {
            assertThat(left).allMatch(Files::isDirectory);
        }
    }

    @Test
    void makeAppFromAnotherFolderFindsTheSourceAndPrintsOnlyThePath() throws IOException {
        OutsideTool.cross("gcc");
        Files.writeString(folder.resolve("mine.c"), "int main(void) {}\n");
        ProcessBuilder make = make("-C", Dakota.ROOT.toString(), "app", "SRC=mine.c");
        make.directory(folder.toFile()).environment().put("PWD", folder.toString());
        assertThat(Child.run(make, NO_INPUT).succeeded()).matches("/.*/mine\n");
    }

    @Test
    void theJarAloneAndTheLauncherRunWithoutAWarningOnEveryJdkHere() throws IOException {
        Path jar = Files.copy(Dakota.ROOT.resolve("target/dakota.jar"), folder.resolve("dakota.jar"));
        for (Path home : installedJdks()) {
            ProcessBuilder launcher = Dakota.command("exec", "echo", "hi");
            launcher.environment().put("JAVA_HOME", home.toString());
            assertThat(Child.run(launcher, NO_INPUT)).as("%s", home).isEqualTo(new Result(0, "hi\n", ""));

            OutsideTool java = new OutsideTool(home.resolve("bin/java"));
            try (Child machine = java.start("-jar", jar, "run", "--telnet", 0);
                    Socket client = new Socket("127.0.0.1", machine.awaitPort("telnet"))) {
                client.getOutputStream().write("matrix\rpoweroff\r".getBytes(StandardCharsets.US_ASCII));
                Result result = machine.awaitExit();
                assertThat(result.succeeded()).contains(">> matrix");
                assertThat(result.err()).as("%s", home).hasLineCount(1);
            }
        }
    }

    /** This JDK, and those beside it that are new enough. */
    private static List<Path> installedJdks() throws IOException {
        Path own = Path.of(System.getProperty("java.home")).toRealPath();
        try (Stream<Path> neighbours = Files.list(own.getParent())) {
            return neighbours
                    .filter(home -> home.equals(own) || (!Files.isSymbolicLink(home) && isRecentJdk(home)))
                    .toList();
        }
    }

    private static boolean isRecentJdk(Path home) {
        try (Stream<String> release = Files.lines(home.resolve("release"))) {
            return release.anyMatch(line -> line.matches("JAVA_VERSION=\"(1[7-9]|[2-9]\\d).*"));
        } catch (IOException e) {
            return false;
        }
    }

    @Test
    void makeRunCreatesAMissingDiskAndKeepsItsFiles() {
        String disk = "DISK=" + folder.resolve("my disk.img");
        byte[] write = "echo kept > note\n".getBytes(StandardCharsets.US_ASCII);
        Child.run(make("run", "TELNET=off", disk), write).succeeded();
        Result second = Child.run(make("run", "TELNET=off", disk), "cat note\n".getBytes(StandardCharsets.US_ASCII));
        assertThat(second.succeeded()).contains("\nkept\n");
        assertThat(second.err()).isEmpty();
    }

    @Test
    void makeDebugWaitsForAJavaDebuggerOnLoopback() throws IOException {
        int port;
        try (ServerSocket free = new ServerSocket(0)) {
            port = free.getLocalPort();
        }
        try (Child machine = new Child(make("debug", "TELNET=off", "DEBUG_PORT=" + port))) {
            machine.out().await("Listening for transport dt_socket at address: " + port);
            Path jdb = Path.of(System.getProperty("java.home"), "bin", "jdb");
            try (Child debugger = new OutsideTool(jdb).start("-attach", "127.0.0.1:" + port)) {
                debugger.out().await("main[1]");
                debugger.type("stop in dakotaraptor.os.boot.Kernel.load\ncont\n");
                debugger.out().await("Breakpoint hit");
                assertThat(machine.out().toString()).doesNotContain(">> ");
                debugger.type("cont\n");
                machine.out().await(">> ");
            }
        }
    }

    @Test
    void everyCommandHasHelp() {
        for (String command : commandsIn(Dakota.run("--help").succeeded())) {
            String help = Dakota.run(command, "--help").succeeded();
            assertThat(help).startsWith("Usage: dakota " + command);
            for (String subcommand : commandsIn(help)) {
                assertThat(Dakota.run(command, subcommand, "--help").succeeded())
                        .startsWith("Usage: dakota " + command + " " + subcommand);
            }
        }
        assertThat(commandsIn(Dakota.run().succeeded())).contains("run", "exec", "demo", "fs");
        assertThat(Dakota.run("help", "fs", "ls").succeeded()).startsWith("Usage: dakota fs ls");
        assertThat(Dakota.run("--version").succeeded()).matches("dakota \\d+\\.\\d+\\.\\d+\\R");
    }

    private static List<String> commandsIn(String help) {
        return help.lines()
                .dropWhile(line -> !line.equals("Commands:"))
                .filter(line -> line.matches(" {2}\\w.*"))
                .map(line -> line.strip().split(" ")[0])
                .toList();
    }

    @Test
    void bashCompletesCommandsFlagsAndValues() {
        String script = """
                source <("$0" completion)
                try() { COMP_WORDS=(dakota "$@"); COMP_CWORD=$#; COMP_LINE="dakota $*"
                        _complete_dakota 2>/dev/null; echo "${COMPREPLY[*]}"; }
                try ru; try run --sna; try exec --scheduler fi; try exec --engine ji
                """;
        assertThat(OutsideTool.require("bash")
                        .run("-c", script, Dakota.launcher())
                        .succeeded()
                        .lines())
                .containsExactly("run", "--snapshot", "fifo", "jit");
    }
}
