package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.AdditionalAnswers.delegatesTo;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockingDetails;

import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.Schedulers;
import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.board.Hardware;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Preemption, the policies, sleeping and address-space identifiers. */
class SchedulingTest extends KernelTest {
    private static final String TWO_PRINTERS = """
            sys thread_create, printer, a
            sys thread_create, printer, b
            sys wait_thread, 1, 0
            sys wait_thread, 2, 0
            ---
            printer: mv s0, a0
            li s1, 3
            1: sys write, 1, s0, 1
            li t0, 500000
            2: addi t0, t0, -1
            bnez t0, 2b
            addi s1, s1, -1
            bnez s1, 1b
            sys exit, 0
            a: .string "a"
            b: .string "b"
            """;

    /** Four processes keep their PID at the same address, and check it after each of 50 switches. */
    private static final String FOUR_SPACES = """
            sys fork
            sys fork
            sys getpid
            mv s0, a0
            li s1, buffer
            sd s0, 0(s1)
            li s2, 50
            1: sys yield
            ld t0, 0(s1)
            bne t0, s0, wrong
            addi s2, s2, -1
            bnez s2, 1b
            2: sys wait_process, -1, 0
            bgez a0, 2b
            ---
            wrong: sys poweroff, 1
            """;

    @Test
    void roundRobinPreemptsEveryTenMilliseconds() {
        assertThat(rig.succeed(TWO_PRINTERS).output()).isEqualTo("ababab");
        assertThat(rig.kernel().timer().ticks()).isEqualTo(rig.machine().nanos() / 10_000_000);
    }

    @Test
    void aTickThatComesJustAfterASwitchDoesNotEndTheNewTurn() {
        rig.succeed("""
                sys thread_create, late, 0
                li t0, 497000
                1: addi t0, t0, -1
                bnez t0, 1b
                sys yield
                sys gettid
                ---
                late: li t0, 100000
                1: addi t0, t0, -1
                bnez t0, 1b
                sys gettid
                sys exit, 0
                """);
        assertThat(rig.kernel().timer().ticks()).isEqualTo(1);
        assertThat(rig.results(Syscall.GETTID)).containsExactly(1L, 0L);
    }

    @Test
    void slowSystemCallsDoNotHoldTheProcessor() {
        rig.at(Syscall.GETPID, task -> rig.machine().skip(10_000_000)).succeed("""
                sys thread_create, other, 0
                1: sys getpid
                j 1b
                ---
                other: sys exit_process, 0
                """);
        assertThat(rig.results(Syscall.GETPID)).hasSize(4);
    }

    @Test
    void poweringOffDoesNotWaitForATaskThatNeverYields() {
        rig.options(options -> options.withScheduler(Schedulers.named("fifo").orElseThrow()));
        rig.at(Syscall.GETPID, task -> rig.kernel().processes().powerOff(3));
        assertThat(rig.run("sys getpid\nsys gettid")).isEqualTo(new Outcome.Exited(3));
        assertThat(rig.results(Syscall.GETTID)).isEmpty();
    }

    @Test
    void fifoNeverPreempts() {
        rig.options(options -> options.withScheduler(Schedulers.named("fifo").orElseThrow()));
        assertThat(rig.succeed(TWO_PRINTERS).output()).isEqualTo("aaabbb");
    }

    @Test
    void bothEnginesRunTheSameInstructionsInTheSameOrder() {
        Rig reference = new Rig(EngineKind.INTERPRETER);
        String script = "threads\nadder 4 1000\nmpsc_sem\n";
        reference.input(script).boot(BootOptions.shell());
        rig.input(script).boot(BootOptions.shell());
        assertThat(rig.output()).isEqualTo(reference.output());
        assertThat(rig.machine().hart().executed())
                .isEqualTo(reference.machine().hart().executed());
    }

    @Test
    void sleepersWakeOnTimeAndInOrderWhileTheTickRests() {
        rig.succeed("""
                sys thread_create, sleeper, 60000
                sys thread_create, sleeper, 7
                sys wait_thread, 1, 0
                ---
                sleeper: sys sleep
                sys get_time
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.GET_TIME)).containsExactly(8L, 60_001L);
        assertThat(rig.results(Syscall.SLEEP)).containsExactly(0L, 0L);
        assertThat(rig.kernel().timer().ticks()).isZero();
        assertThat(rig.machine().hart().executed()).isLessThan(20_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-1", "1<<31", "1<<62"})
    void aHugeSleepDoesNotWrapAround(String millis) {
        assertThat(rig.run("sys sleep, " + millis)).isEqualTo(new Outcome.Deadlocked());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4})
    void spacesStayApartWhenAsidsRunOut(int asids) {
        rig.options(options -> options.withAsids(asids));
        rig.at(Syscall.YIELD, task -> assertThat(rig.kernel().census().asids()).isLessThan(asids));
        assertThat(rig.succeed(FOUR_SPACES).results(Syscall.YIELD)).hasSize(200);
    }

    @Test
    void switchingBetweenSpacesAndKernelThreadsFlushesNothing() {
        Hardware[] spy = new Hardware[1];
        List<Long> flushesAtEachYield = new ArrayList<>();
        rig.hardware(real -> spy[0] = mock(Hardware.class, delegatesTo(real)));
        rig.options(options -> BootOptions.starting(kernel -> {
            options.init().start(kernel);
            kernel.kernelThreads().kernelThread("busy", SchedulingTest::yieldForever);
        }));
        rig.at(
                Syscall.YIELD,
                task -> flushesAtEachYield.add(mockingDetails(spy[0]).getInvocations().stream()
                        .filter(call -> call.getMethod().getName().equals("flushTlb"))
                        .count()));
        rig.succeed(FOUR_SPACES.replace("li s2, 50", "li s2, 6"));
        // The one flush is the one that turned paging on. After these yields, processes begin to exit.
        assertThat(flushesAtEachYield.subList(0, 16)).containsOnly(1L);
    }

    private static Step yieldForever() {
        return Step.yieldThen(SchedulingTest::yieldForever);
    }
}
