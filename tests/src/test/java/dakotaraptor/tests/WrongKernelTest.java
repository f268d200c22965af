package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What students are told when their own change to the kernel is wrong. Each test spoils the ready queue. */
class WrongKernelTest {
    private static final String ADD = "readyQueue.add(task);";
    private static final String ENDLESS = "while (task.tid() == 2) {} " + ADD;

    @TempDir
    Path classes;

    @Test
    void theTimeoutEndsAnEndlessLoopAndSaysWhereItIs() throws IOException {
        Result result = Child.run(kernelWith(ENDLESS, "exec", "--timeout", "2", "threads"), new byte[0]);

        assertThat(result.status()).isEqualTo(124);
        assertThat(result.err())
                .containsSubsequence("stopped by --timeout", "QueueScheduler.add(QueueScheduler.java:", "TrapHandler");
    }

    @Test
    void andAlsoUnderExplore() throws IOException {
        String add = "scheduler.add(task);";
        String endless = "while (task.tid() == 2) {} " + add;
        Result result = Child.run(
                kernelWith("TaskManager.java", add, endless, List.of("explore", "--timeout", "5", "threads")),
                new byte[0]);
        assertThat(result.status()).isEqualTo(124);
        assertThat(result.err()).containsSubsequence("stopped by --timeout", "TaskManager.addTask(TaskManager.java:");
    }

    @Test
    void soDoesCtrlAX() throws IOException {
        try (Child machine = new Child(kernelWith(
                        "if (task.tid() == 2) { System.err.println(\"looping\"); } " + ENDLESS,
                        "exec",
                        "--telnet",
                        "0",
                        "threads"));
                Socket client = new Socket(InetAddress.getLoopbackAddress(), machine.awaitPort("telnet"))) {
            machine.err().await("looping");
            client.getOutputStream().write("\u0001x".getBytes(StandardCharsets.US_ASCII));
            Result result = machine.awaitExit();

            assertThat(result.status()).isEqualTo(130);
            assertThat(result.err()).containsSubsequence("stopped by the user", "QueueScheduler.add(");
        }
    }

    @Test
    void aLostTaskIsNamedWhenNothingElseCanRun() throws IOException {
        Result result = Child.run(kernelWith("if (task.tid() != 2) " + ADD, "exec", "sync_sem"), new byte[0]);

        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err()).contains("the scheduler lost thread 2 of process 1 (sync_sem): fetch() returned null");
    }

    @Test
    void andAlsoWhileOthersKeepRunning() throws IOException {
        String losing = "if (task.isKernelThread() || task.process().pid() != 3) " + ADD;
        try (Child machine = new Child(kernelWith(losing, "run", "--clock", "virtual"))) {
            machine.type("infloop | cat\n");

            assertThat(machine.err().await("starving")).contains("thread 0 of process 3", "ready for over 2 s");
        }
    }

    /** The command, on a kernel whose scheduler does this in place of queueing a task. */
    private ProcessBuilder kernelWith(String add, String... arguments) throws IOException {
        return kernelWith("QueueScheduler.java", ADD, add, List.of(arguments));
    }

    private ProcessBuilder kernelWith(String file, String right, String wrong, List<String> arguments)
            throws IOException {
        String source = Files.readString(Dakota.ROOT.resolve("os/src/main/java/dakotaraptor/os/task/" + file));
        assertThat(source).contains(right);
        Path changed = Files.writeString(classes.resolve(file), source.replace(right, wrong));
        String testPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-cp", testPath, "-d", classes.toString(), changed.toString()))
                .isZero();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classes + File.pathSeparator + Dakota.launcher().resolveSibling("dakota.jar"),
                "dakotaraptor.cli.Main"));
        command.addAll(arguments);
        return new ProcessBuilder(command);
    }
}
