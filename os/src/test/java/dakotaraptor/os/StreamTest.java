package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.base.Limits;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.syscall.Syscall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pipes and the console. */
class StreamTest extends KernelTest {
    /** Like the book's shell it ignores what read returns; it echoes, and knows no commands. */
    private static final String BOOK_SHELL = """
            1: sys read, 0, buffer, 1
            sys write, 1, buffer, 1
            j 1b
            """;

    @Test
    void aTransferThatExactlyFillsOrDrainsTheRingDoesNotWait() {
        rig.succeed("""
                sys pipe, buffer
                sys write, 4, buffer+100, %1$d
                sys read, 3, buffer+200, %1$d
                """.formatted(Limits.PIPE_BYTES));
        assertThat(rig.results(Syscall.WRITE)).containsExactly((long) Limits.PIPE_BYTES);
        assertThat(rig.results(Syscall.READ)).containsExactly((long) Limits.PIPE_BYTES);
    }

    @Test
    void bytesKeepTheirOrderAroundTheRingAndAcrossPages() {
        rig.succeed("""
                sys pipe, buffer
                sys write, 4, buffer, 4090
                sys read, 3, buffer, 4090
                sys write, 4, text, 12
                sys read, 3, buffer+4093, 12
                sys write, 1, buffer+4093, 12
                ---
                text: .string "hello, world"
                """);
        assertThat(rig.output()).isEqualTo("hello, world");
    }

    @Test
    void aWriterThatLosesItsReaderReturnsWhatItWrote() {
        rig.succeed("""
                sys pipe, buffer
                sys thread_create, closer, 0
                sys write, 4, buffer, 8192
                sys write, 4, buffer, 1
                ---
                closer: sys close, 3
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.WRITE)).containsExactly((long) Limits.PIPE_BYTES, -1L);
    }

    @Test
    void aReaderThatWaitsForTheRestSaysHowMuchItHas() {
        assertThat(rig.run("sys pipe, buffer\nsys write, 4, buffer, 5\nsys read, 3, buffer, 64"))
                .isEqualTo(new Outcome.Deadlocked());
        assertThat(rig.output()).contains("waits for a pipe to be written: it has 5 of 64 bytes");
    }

    @Test
    void aReadUnderWayOutlivesItsDescriptor() {
        rig.succeed("""
                sys pipe, buffer
                sys thread_create, other, 0
                sys read, 3, buffer, 2
                sys write, 4, buffer, 2
                ---
                other: sys close, 3
                sys write, 4, buffer, 2
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.READ)).containsExactly(2L);
        assertThat(rig.results(Syscall.WRITE)).containsExactly(2L, -1L);
    }

    @Test
    void aBufferThatVanishesDuringTheWaitIsNotWritten() {
        rig.succeed("""
                sys pipe, buffer
                sys thread_create, lender, 0
                sys read, 3, %d, 4
                sys read, 3, buffer, 4
                ---
                lender: sys write, 4, buffer, 4
                sys exit, 0
                """.formatted(Asm.USTACK_BASE + 3 * 4096));
        assertThat(rig.results(Syscall.READ)).containsExactly(-1L, 4L);
    }

    @Test
    void scriptedInputDoesNotWaitForABusyThread() {
        rig.input("x".repeat(5000)).succeed("""
                sys get_time
                sys thread_create, spin, 0
                1: sys read, 0, buffer, 700
                bnez a0, 1b
                sys get_time
                ---
                spin: j spin
                """);
        assertThat(rig.results(Syscall.READ).stream().mapToLong(count -> count).sum())
                .isEqualTo(5000);
        assertThat(rig.results(Syscall.GET_TIME).get(0))
                .as("the time at the start")
                .isEqualTo(1);
        assertThat(rig.results(Syscall.GET_TIME).get(1)).isLessThan(100);
    }

    @Test
    void aBufferIsCheckedWholeBeforeAnyOfItIsUsed() {
        rig.succeed(
                "sys write, 1, buffer+8190, 3\nsys write, 1, 0, 0\nsys write, 0, buffer, 1\nsys read, 1, buffer, 1");
        assertThat(rig.results(Syscall.WRITE)).containsExactly(-1L, 0L, -1L);
        assertThat(rig.results(Syscall.READ)).containsExactly(-1L);
        assertThat(rig.output()).isEmpty();
    }

    @Test
    void aLoneProgramReadsItsInputRawUpToTheEnd() {
        String data = "\0\3\4\r\nÿ".repeat(5000) + "no newline";
        rig.input(data).succeed("""
                1: sys read, 0, buffer, 100
                mv s0, a0
                sys write, 1, buffer, s0
                bnez s0, 1b
                """);
        assertThat(rig.output()).isEqualTo(data);
    }

    @Test
    void everyReaderOfTheConsoleHearsThatTheInputHasEnded() {
        rig.input("x").succeed("""
                sys thread_create, reader, 0
                sys thread_create, reader, 0
                sys thread_create, reader, 0
                sys wait_siblings
                ---
                reader: sys read, 0, buffer, 1
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.READ)).containsExactly(1L, 0L, 0L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"one\ntwo\n", "one\ntwo"})
    void aShellThatKnowsNoEndOfInputGetsItsLastLineAndIsPoweredOff(String script) {
        rig.file("user_shell", Asm.program(BOOK_SHELL)).input(script);
        assertThat(rig.boot(BootOptions.shell())).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.output()).isEqualTo("one\ntwo\n");
    }
}
