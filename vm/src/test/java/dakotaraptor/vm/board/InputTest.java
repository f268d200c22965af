package dakotaraptor.vm.board;

import static dakotaraptor.vm.board.Guests.board;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.device.FakeLine;
import dakotaraptor.vm.firmware.BootException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When the host's bytes reach a guest. Each guest echoes until the carrier drops. */
@Timeout(60)
class InputTest {
    private static final String TEXT = "a first line that is longer than the FIFO\nand a second\n";

    /** Takes its start-up, and what it does while it waits. */
    private static final String ECHO = """
                li s0, UART
                %s
            next:
                lbu t0, 5(s0)
                andi t0, t0, 1
                bnez t0, echo
                lbu t0, 6(s0)
                andi t0, t0, 0x80
                beqz t0, shutdown
                %s
                j next
            echo:
                lbu t0, 0(s0)
                sb t0, 0(s0)
                j next
            """;

    private static final String RAISE_RTS = "li t0, 2\n sb t0, 4(s0)\n";

    /** Resets the FIFO and throws away a byte, as OpenSBI does, after a while. */
    private static final String CARELESS_START = """
                li t0, 300000
            1:  addi t0, t0, -1
                bnez t0, 1b
                li t0, 7
                sb t0, 2(s0)
                lbu t0, 5(s0)
                lbu t0, 0(s0)
            """;

    private static final String ENABLE_INTERRUPTS = """
                li t0, 9
                sb t0, 1(s0)
                li t0, 1
                li t1, 0xc000028
                sw t0, 0(t1)
                li t0, 1 << 10
                li t1, 0xc002080
                sw t0, 0(t1)
                li t0, 1 << 9
                csrw sie, t0
            """;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ourKernelsWayOfWaitingRepeatsHoweverSlowTheHost(boolean sleeps) {
        String source = sleeps ? ECHO.formatted(ENABLE_INTERRUPTS, "wfi") : ECHO.formatted(RAISE_RTS, "");
        FakeLine quick = script();
        FakeLine slow = script().stuttering(7);

        assertThat(echo(Guests.own(board().serial(slow), source), slow))
                .isEqualTo(echo(Guests.own(board().serial(quick), source), quick));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void soDoesAnotherKernelsWay(boolean sleeps) throws BootException {
        String source = ECHO.formatted(CARELESS_START + (sleeps ? ENABLE_INTERRUPTS : ""), sleeps ? "wfi" : "");
        FakeLine quick = script();
        FakeLine slow = script().stuttering(7);

        assertThat(echo(Guests.kernel(board().serial(slow), source), slow))
                .isEqualTo(echo(Guests.kernel(board().serial(quick), source), quick));
    }

    @ParameterizedTest
    @EnumSource
    void typingAheadSurvivesACarelessStart(ClockKind clock) throws BootException {
        FakeLine line = FakeLine.terminal().type(TEXT).end();

        echo(Guests.kernel(board().clock(clock).serial(line), ECHO.formatted(CARELESS_START, "")), line);
    }

    @ParameterizedTest
    @EnumSource
    void inputWakesASleepingMachine(ClockKind clock) {
        FakeLine line = FakeLine.terminal();
        Machine machine = Guests.own(board().clock(clock).serial(line), ECHO.formatted(ENABLE_INTERRUPTS, "wfi"));
        Thread typist = new Thread(() -> {
            while (!isWaiting(machine)) {
                Thread.yield();
            }
            line.type(TEXT).end();
        });
        typist.start();

        echo(machine, line);
    }

    @Test
    void aSilentScriptDoesNotHoldAnotherKernelForEver() throws BootException {
        Machine machine = Guests.kernel(board().serial(FakeLine.pipe()), "li s0, UART\n" + ENABLE_INTERRUPTS);

        assertThat(machine.run()).isEqualTo(new Halt.PoweredOff(0));
    }

    private static boolean isWaiting(Machine machine) {
        CompletableFuture<Boolean> waiting = new CompletableFuture<>();
        machine.post(() -> waiting.complete(machine.hart().isWaiting()));
        return waiting.join();
    }

    private static FakeLine script() {
        return FakeLine.pipe().type(TEXT).end();
    }

    /** Asserts that all of the text comes back, and returns how many instructions that took. */
    private static long echo(Machine machine, FakeLine line) {
        assertThat(machine.run()).isEqualTo(new Halt.PoweredOff(0));
        assertThat(line.output()).isEqualTo(TEXT);
        return machine.hart().executed();
    }
}
