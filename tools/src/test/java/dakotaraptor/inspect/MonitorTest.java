package dakotaraptor.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.KernelTest;
import dakotaraptor.os.syscall.Syscall;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The monitor's commands, asked while three threads are in three different states. */
class MonitorTest extends KernelTest {
    private static final String PROGRAM = """
            sys mutex_create, 1
            sys mutex_lock, 0
            sys thread_create, locker, 0
            sys yield
            sys thread_create, locker, 0x77
            sys getpid
            ---
            locker: sys mutex_lock, 0
            """;

    private String ask(String line) {
        List<String> answers = new ArrayList<>();
        rig.at(Syscall.GETPID, task -> answers.add(new Monitor(rig.kernel(), rig.machine()).execute(line)));
        rig.succeed(PROGRAM);
        return answers.get(0);
    }

    @Test
    void psShowsEveryTaskAndWhatItWaitsFor() {
        assertThat(ask("ps")).isEqualTo("""
                kernel thread writeback: waits for a block to write back (runs 1, kernel stack 0)
                process 1 (test)
                  - thread 0: running (runs 2, kernel stack 1)
                  - thread 1: waits for mutex 0, held by thread 0 (runs 1, kernel stack 2)
                  - thread 2: ready (runs 0, kernel stack 3)
                """);
    }

    @Test
    void queuesShowWhoIsInEach() {
        assertThat(ask("queues"))
                .startsWith("running: thread 0 of process 1 (test)\nready:\n  thread 2 of process 1 (test)\n")
                .contains("waiting for mutex 0, held by thread 0:\n  thread 1 of process 1 (test)\n");
    }

    @Test
    void theMapIsDrawnFromTheTopDown() {
        assertThat(ask("map 1"))
                .containsSubsequence("trampoline", "0xfffffffffffff000", "trap context of thread 0", "thread 2", "...")
                .containsSubsequence("user stack of thread 1", "0x26000", "guard page", "0x25000", "stack of thread 0")
                .containsSubsequence("0x23000", "guard page", ".data", "0x20000", ".text", "RXU", "0x10000");
        assertThat(ask("map kernel")).containsSubsequence("writeback", "guard page", "process 1, thread 0", "text");
    }

    @Test
    void aWalkShowsEachLevel() {
        assertThat(ask("walk 0x10004 1"))
                .containsSubsequence("level 2", "level 1", "level 0", "[ 16]", "VRXUA")
                .containsPattern("0x10004 is at physical 0x80\\w+004\n");
        assertThat(ask("walk 22000 1")).contains("invalid\n0x22000 is not mapped");
        assertThat(ask("walk 0x80400000")).contains("level 1").doesNotContain("level 0");
    }

    @Test
    void registersComeFromTheHartOrATrapContext() {
        assertThat(ask("regs")).contains("a7 00000000000000ac", "in supervisor mode", "scause 0000000000000008");
        assertThat(ask("regs 1 2")).contains("a0 0000000000000077", "sp 000000000002b000");
    }

    @Test
    void disassemblyUsesSymbols() {
        assertThat(ask("dis __switch 2"))
                .matches("0x\\w+ <__switch> +sd\\s+ra,0\\(a0\\) +switch.S:7\n.*<__switch\\+0x4>.*\n");
        assertThat(ask("dis 0x10000 3 1")).endsWith("ecall\n");
        assertThat(ask("dis 0 3 1")).isEqualTo("0x0 is not in memory\n");
    }

    @Test
    void aDumpShowsBytesAndTextAndWhereMemoryEnds() {
        assertThat(ask("x __switch 4 kernel")).matches("0x\\w+  2330 1500 +#0\\.\\.\n");
        assertThat(ask("x 0xfffe 4 1")).matches("0xfffe  \\.{4} \\w{4} .*\n");
    }

    @Test
    void aPageTableIsATreeInWhichRunsOfPagesShareALine() {
        assertThat(ask("pagetable 1"))
                .startsWith("root table at 0x80")
                .containsSubsequence("\n  [0] table at", "\n    [0] table at", "\n      [16]      0x10000 -> ", "VRXUA")
                .containsPattern("\\[511] +0xfffffffffffff000 -> 0x80201000 VRXA\n$");
        assertThat(ask("pagetable kernel")).containsPattern("\\[\\d+-\\d+] +(0x80\\w+) -> \\1 ");
    }

    @Test
    void framesAddUp() {
        assertThat(ask("frames"))
                .containsSubsequence("frames are free", " 8  kernel stacks", " 12  process 1", "page tables");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            map 9          | no process 9
            map            | usage: map PID
            regs 1 x       | not a number: x
            regs 1 7       | no thread 7
            walk nowhere   | neither an address nor a symbol: nowhere
            dis 0 99999999 | the count must be 1 to 1000
            x 0 99999      | the count must be 1 to 16384
            step 0         | the count must be 1 to 1000000
            reboot         | no such command
            help           | ps
            """)
    void mistakesAreAnswered(String line, String answer) {
        assertThat(ask(line)).startsWith(answer);
    }
}
