package dakotaraptor.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.KernelTest;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What each subsystem logs. */
class KernelLogTest extends KernelTest {
    private String log(KernelLog.Subsystem... subsystems) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, StandardCharsets.UTF_8);
        rig.watch(new KernelLog(Set.of(subsystems), out, () -> 1_500_000)).succeed("""
                sys write, 1, text, 4
                sys open, text+2, 0
                sys mutex_lock, 3
                sys sleep, 5
                ---
                text: .byte 27, 10, 104, 105, 0
                """);
        return bytes.toString(StandardCharsets.UTF_8).replace(System.lineSeparator(), "\n");
    }

    @Test
    void systemCallsAreDecodedAndFailuresExplained() {
        assertThat(log(KernelLog.Subsystem.SYSCALL)).isEqualTo("""
                [     1.500 ms syscall] 1.0 write(fd=1, buffer="\\x1b\\nhi", length=4) = 4
                [     1.500 ms syscall] 1.0 open(path="hi", flags=0x0) = -1 (there is no file hi on the disk)
                [     1.500 ms syscall] 1.0 mutex_lock(id=3) = -1 (no mutex 3)
                [     1.500 ms syscall] 1.0 sleep(millis=5) waits for the clock to reach 5 ms
                [     1.500 ms syscall] 1.0 sleep(millis=5) = 0
                [     1.500 ms syscall] 1.0 exit(code=0) does not return
                """);
    }

    @Test
    void onlyTheChosenSubsystemsSpeak() {
        assertThat(log(KernelLog.Subsystem.SYNC, KernelLog.Subsystem.SCHED, KernelLog.Subsystem.TRAP))
                .containsSubsequence("1.0 runs", "mutex_lock", "waits for the clock", "idle", "timer", "is woken")
                .doesNotContain("write(", "open(", "exits");
    }

    @Test
    void tasksAndMappingsAreLogged() {
        assertThat(log(KernelLog.Subsystem.TASK, KernelLog.Subsystem.MM))
                .containsSubsequence(
                        "starts test at 0x10000", "maps 0x10000..0x11000 RXU", "user stack 0x23000..0x25000")
                .contains("1.0 exits with code 0");
    }
}
