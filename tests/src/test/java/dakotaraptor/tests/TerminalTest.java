package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a person sees, in a real terminal and in a real telnet client. */
class TerminalTest {
    private static final String DAKOTA = "'" + Dakota.launcher() + "'";

    private Tmux terminal;

    @BeforeEach
    void openTerminal(@TempDir Path folder) {
        terminal = new Tmux(folder);
    }

    @AfterEach
    void closeTerminal() {
        if (terminal != null) {
            terminal.close();
        }
    }

    /** Starts a command, and has the shell report its status and whether it left the terminal as it found it. */
    private void start(String command) {
        terminal.enter("before=$(stty -g); " + command
                + "; s=$?; [ \"$before\" = \"$(stty -g)\" ] && echo status $s, terminal rest''ored");
    }

    private void awaitEnd(int status) {
        assertThat(terminal.await("terminal restored")).contains("\nstatus " + status + ", terminal restored");
    }

    /** A command echoed twice, or a line that does not start at the margin, would not match. */
    private void runTheThreadPrograms() {
        terminal.awaitLastLine(">>");
        for (String program : new String[] {"threads", "threads_arg", "early_exit"}) {
            terminal.enter(program);
            terminal.await("\n>> " + program + "\n");
            terminal.awaitLastLine(">>");
        }
        String screen = terminal.awaitLastLine(">>");
        assertThat(screen).containsOnlyOnce("threads_arg").doesNotContain("\n ", "^M", "^@");
        assertThat(screen.split("main thread exited\\.\n", -1)).hasSize(4);
        assertThat(screen.split("thread#3 exited with code 3\n", -1)).hasSize(3);
    }

    @Test
    void makeRunGivesTheShellAndCtrlAXGivesTheTerminalBack() {
        OutsideTool.require("make");
        start("make run MVN=false");
        terminal.await("telnet: listening on 127.0.0.1:");
        runTheThreadPrograms();
        terminal.press("C-a", "x");
        awaitEnd(0);
    }

    @Test
    void theSameFromTelnet() {
        OutsideTool.require("telnet");
        try (Child machine = Dakota.start("run", "--telnet", 0)) {
            machine.endInput();
            start("telnet 127.0.0.1 " + machine.awaitPort("telnet"));
            runTheThreadPrograms();
            terminal.enter("poweroff");
            terminal.await("Connection closed");
            assertThat(machine.awaitExit().succeeded()).contains("main thread exited.\n");
        }
    }

    @Test
    void ctrlCReachesTheGuestAndCtrlDLeaves() {
        start(DAKOTA + " run");
        terminal.awaitLastLine(">>");
        terminal.enter("cat");
        terminal.enter("running");
        terminal.await("running");
        terminal.press("C-c");
        terminal.awaitLastLine(">>");
        terminal.press("C-d");
        awaitEnd(0);
    }

    @Test
    void ctrlACSwitchesToTheMonitorAndBack() {
        start(DAKOTA + " run");
        terminal.awaitLastLine(">>");
        terminal.press("C-a", "c");
        terminal.awaitLastLine("(monitor)");
        terminal.enter("ps");
        terminal.await("user_shell");
        terminal.press("C-a", "c");
        terminal.enter("poweroff");
        awaitEnd(0);
    }

    @Test
    void theTerminalIsRawEvenWhenOutputIsPiped() {
        start(DAKOTA + " run 2>&1 | cat");
        terminal.awaitLastLine(">>");
        terminal.enter("hello_world");
        assertThat(terminal.await("Hello")).containsOnlyOnce("hello_world");
        terminal.press("C-a", "x");
        awaitEnd(0);
    }

    @ParameterizedTest
    @CsvSource({"TERM,143", "INT,130", "HUP,129"})
    void aSignalGivesTheTerminalBack(String signal, int status) {
        start(DAKOTA + " run");
        terminal.awaitLastLine(">>");
        long java = terminal.shell().children().findFirst().orElseThrow().pid();
        OutsideTool.require("sh").run("-c", "kill -" + signal + " " + java).succeeded();
        awaitEnd(status);
    }

    @Test
    void aWarningFromSttyDoesNotSpoilTheSavedSettings() {
        start("LD_PRELOAD=/no/such.so " + DAKOTA + " run");
        terminal.awaitLastLine(">>");
        terminal.enter("echo 'ra'w");
        assertThat(terminal.await("\nraw\n")).containsOnlyOnce("echo 'ra'w");
        terminal.press("C-a", "x");
        awaitEnd(0);
    }

    @Test
    void aTimeoutGivesTheTerminalBack() {
        start(DAKOTA + " exec --timeout 0.5 infloop");
        awaitEnd(124);
    }
}
