package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The monitor's commands that hold, move and end a machine, and the times that {@code --stats} gives. */
class MonitorControlTest {
    @ParameterizedTest
    @ValueSource(strings = {"real", "virtual"})
    void aPausedMachineTakesNoInputUntilItGoesOn(String clock) throws IOException {
        try (Child machine = Dakota.start("run", "--telnet", 0, "--clock", clock);
                Socket client = new Socket(InetAddress.getLoopbackAddress(), machine.awaitPort("telnet"))) {
            Child.Transcript screen = new Child.Transcript(client.getInputStream());
            screen.await(">> ");
            type(client, "\u0001cpause\r");
            screen.await("Paused until `continue`.");
            type(client, "\u0001chello_world\r\u0001cps\r");
            assertThat(screen.await("user_shell")).doesNotContain("Hello");

            for (int i = 0; i < 6; i++) {
                type(client, "step\r");
            }
            screen.await(Pattern.compile("<__kernel_trap\\+0x4> +bltu .* kernel_trap.S:9"));
            type(client, "continue\r");
            machine.out().await("Hello world");
            type(client, "quit\r");
            assertThat(machine.awaitExit().status()).isZero();
        }
    }

    @Test
    void statisticsGiveEachThreadsTimes() {
        String table =
                Dakota.run("exec", "--clock", "virtual", "--stats", "sync_sem").err();

        assertThat(table)
                .containsPattern("running +waiting +blocked +turnaround\n1\\.0 sync_sem")
                .containsPattern("\n1\\.1 sync_sem +0\\.0\\d\\d +0\\.0\\d\\d +10\\.0\\d\\d +10\\.0\\d\\d\n")
                .contains("\nmean of 3 ");
    }

    private static void type(Socket client, String keys) throws IOException {
        client.getOutputStream().write(keys.getBytes(StandardCharsets.US_ASCII));
    }
}
