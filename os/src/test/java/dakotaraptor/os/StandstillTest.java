package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.vm.board.Hardware;
import java.lang.reflect.Proxy;
import org.junit.jupiter.api.Test;

/** The host may rest under pollers, but no program may notice, and none that can go on may be called stuck. */
class StandstillTest extends KernelTest {
    private static final int SEEDS = 40;

    /** Hardware that cannot watch user code, on which no standstill is ever proved. */
    private static Hardware unwatched(Hardware real) {
        return (Hardware) Proxy.newProxyInstance(
                Hardware.class.getClassLoader(),
                new Class<?>[] {Hardware.class},
                (proxy, method, args) -> method.getName().equals("watchUser") ? false : method.invoke(real, args));
    }

    @Test
    void pollingProgramsPrintTheSameWithTheWatcherOnAndOff() {
        long saved = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            PollingProgram program = new PollingProgram(seed * 7919L);
            String source = program.source(false);
            Rig on = new Rig(engine).succeed(source);
            Rig off = new Rig(engine).hardware(StandstillTest::unwatched).succeed(source);
            assertThat(on.output()).as(source).isEqualTo(off.output()).isEqualTo(program.output());
            saved += off.results(Syscall.YIELD).size()
                    - on.results(Syscall.YIELD).size();
        }
        assertThat(saved).as("rounds that the host slept through").isGreaterThan(10_000);
    }

    @Test
    void theSameProgramsAreDeadlockedOnceAFlagIsLeftOut() {
        for (int seed = 0; seed < SEEDS; seed++) {
            PollingProgram program = new PollingProgram(seed * 7919L);
            String source = program.source(true);
            Rig broken = new Rig(engine);
            assertThat(broken.run(source)).as(source).isEqualTo(new Outcome.Deadlocked());
            assertThat(broken.output()).as(source).startsWith(program.output() + "\n[kernel] Deadlock");
        }
    }

    @Test
    void aFlagThatIsOnlyUpBetweenTwoPollsIsSeenAtAPreemption() {
        rig.succeed("""
                sys thread_create, blink, 0
                li s0, buffer
                1: sys waittid, 1
                sys yield
                ld t0, 0(s0)
                beqz t0, 1b
                ---
                blink: li s0, buffer
                1: li t0, 10500
                2: addi t0, t0, -1
                bnez t0, 2b
                sd s0, 0(s0)
                li t0, 300
                2: addi t0, t0, -1
                bnez t0, 2b
                sd zero, 0(s0)
                sys yield
                j 1b
                """);
        assertThat(rig.results(Syscall.WAITTID)).as("enough polls for trials").hasSizeGreaterThan(200);
    }

    @Test
    void aLongRoundIsFoundInTheEnd() {
        assertThat(rig.run("""
                sys semaphore_create, 0
                sys thread_create, blocked, 0
                1: sys waittid, 1
                sys yield
                addi s0, s0, 1
                andi s0, s0, 1023
                j 1b
                blocked: sys semaphore_down, 0
                """)).isEqualTo(new Outcome.Deadlocked());
    }

    @Test
    void aChainOfPollersIsReportedAfterAFewRoundsEach() {
        assertThat(rig.memory(64 << 20).run("""
                sys semaphore_create, 0
                sys thread_create, blocked, 0
                li s1, 2000
                1: mv s0, a0
                sys thread_create, follow, s0
                blt a0, s1, 1b
                follow: mv s0, a0
                1: sys waittid, s0
                sys yield
                j 1b
                blocked: sys semaphore_down, 0
                """)).isEqualTo(new Outcome.Deadlocked());
        assertThat(rig.results(Syscall.WAITTID)).hasSizeLessThan(20 * 2000);
    }

    @Test
    void collectingThreadsThatExitWithMinusTwoIsNoPoll() {
        rig.succeed("""
                1: sys thread_create, quick, 0
                li t0, 300
                blt a0, t0, 1b
                sys wait_siblings
                li s0, 1
                1: sys waittid, s0
                addi s0, s0, 1
                li t0, -2
                beq a0, t0, 1b
                ---
                quick: sys exit, -2
                """);
        assertThat(rig.results(Syscall.WAITTID)).hasSize(301).endsWith(-2L, -1L);
    }

    @Test
    void aLoneThreadThatYieldsForEverIsAnEndlessLoopAndNoDeadlock() {
        rig.succeed("""
                sys fork
                beqz a0, child
                sys sleep, 60000
                sys kill, 2, 4
                ---
                child: sys yield
                j child
                """);
        assertThat(rig.output()).doesNotContain("Deadlock");
        assertThat(rig.results(Syscall.YIELD)).hasSizeLessThan(200);
    }
}
