package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.syscall.Syscall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which waits are deadlocks, and which only look like them. */
class DeadlockTest extends KernelTest {
    private static final String POLL_FOR_A_BLOCKED_THREAD = """
            sys semaphore_create, 0
            sys thread_create, blocked, 0
            again: sys waittid, 1
            sys yield
            %s
            j again
            done:
            ---
            blocked: sys semaphore_down, 0
            """;

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aCycleOfLocksIsReportedWithItsHolders(int blocking) {
        assertThat(rig.run("""
                sys mutex_create, %1$d
                sys mutex_create, %1$d
                sys mutex_lock, 0
                sys thread_create, other, 0
                sys yield
                sys mutex_lock, 1
                other: sys mutex_lock, 1
                sys mutex_lock, 0
                """.formatted(blocking))).isEqualTo(new Outcome.Deadlocked());
        assertThat(rig.output())
                .startsWith("[kernel] Deadlock in process 1 (test)")
                .containsPattern("thread 0 .* waits for mutex 1, held by thread 1\n")
                .containsPattern("thread 1 .* waits for mutex 0, held by thread 0\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "xori s0, s0, 1", "sys waittid, 1\nsys yield\nsys yield"})
    void aThreadThatOnlyPollsIsWaiting(String alsoInTheLoop) {
        assertThat(rig.run(POLL_FOR_A_BLOCKED_THREAD.formatted(alsoInTheLoop))).isEqualTo(new Outcome.Deadlocked());
        assertThat(rig.output()).contains("waits for thread 1 to exit (polling)", "waits for semaphore 0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sys get_time; li t0, 50; bge a0, t0, done; li a0, 0",
                "addi s0, s0, 1; li t0, 5000; beq s0, t0, done",
                "li t1, buffer; ld t2, 0(t1); addi t2, t2, 1; sd t2, 0(t1); li t0, 5000; beq t2, t0, done; li t2, 0",
                "mv t1, sp; ld t2, 0(t1); addi t2, t2, 1; sd t2, 0(t1); srli t2, t2, 12; andi t2, t2, 8; bnez t2, done"
            })
    void aThreadThatWatchesTheClockOrCountsItsTriesIsNot(String givingUp) {
        assertThat(rig.succeed(POLL_FOR_A_BLOCKED_THREAD.formatted(givingUp.replace(';', '\n')))
                        .output())
                .isEmpty();
    }

    @Test
    void aPollerSeesWhatASiblingWrites() {
        rig.succeed("""
                sys thread_create, writer, 0
                li s0, buffer
                1: sys waittid, 1
                sys yield
                ld t0, 0(s0)
                beqz t0, 1b
                ---
                writer: sys sleep, 60000
                li s0, buffer
                sd s0, 0(s0)
                1: j 1b
                """);
        assertThat(rig.results(Syscall.WAITTID)).hasSizeLessThan(200);
    }

    @Test
    void aPollerSeesWhatAnotherPollerWritesOnItsOwnStack() {
        rig.succeed("""
                addi sp, sp, -16
                sys thread_create, watcher, sp
                li s0, 1000
                1: sys waittid, 1
                sys yield
                addi s0, s0, -1
                bnez s0, 1b
                sd sp, 0(sp)
                1: sys yield
                sys waittid, 1
                bltz a0, 1b
                ---
                watcher: mv s0, a0
                1: sys waittid, 0
                sys yield
                ld t0, 0(s0)
                beqz t0, 1b
                sys exit, 0
                """);
    }

    @Test
    void waitingForTheOtherThreadsEndsWithTheLastAndReapsNone() {
        rig.succeed("""
                sys thread_create, sleeper, 10
                sys thread_create, sleeper, 20
                sys wait_siblings
                sys waittid, 1
                sys waittid, 2
                ---
                sleeper: mv s0, a0
                sys sleep, s0
                sys exit, s0
                """);
        assertThat(rig.results(Syscall.WAITTID)).containsExactly(10L, 20L);
    }

    @Test
    void waitingForTheOtherThreadsDoesNotHideTheirDeadlock() {
        assertThat(rig.run("""
                sys semaphore_create, 0
                sys thread_create, blocked, 0
                sys wait_siblings
                blocked: sys semaphore_down, 0
                """)).isEqualTo(new Outcome.Deadlocked());
        assertThat(rig.output()).contains("waits for the other threads to exit");
    }

    @Test
    void twoThreadsThatPollForEachOtherAreDeadlocked() {
        assertThat(rig.run("""
                sys thread_create, poll, 0
                li a0, 1
                poll: mv s0, a0
                1: sys waittid, s0
                sys yield
                j 1b
                """)).isEqualTo(new Outcome.Deadlocked());
    }

    @Test
    void aStuckChildIsReportedOnceWhileItsParentRunsOn() {
        rig.succeed("""
                sys fork
                beqz a0, child
                1: sys get_time
                li t0, 350
                blt a0, t0, 1b
                sys kill, 2, 4
                ---
                child: sys pipe, buffer
                sys read, 3, buffer, 1
                """);
        assertThat(rig.output()).containsOnlyOnce("Deadlock in process 2").contains("waits for a pipe to be written");
    }

    @Test
    void waitingThroughPipesAndChildrenForASleeperIsNoDeadlock() {
        rig.succeed("""
                sys pipe, buffer
                sys fork
                beqz a0, child
                sys read, 3, buffer, 1
                ---
                child: sys fork
                beqz a0, grandchild
                1: sys waitpid, -1, 0
                bltz a0, 1b
                sys write, 4, buffer, 1
                sys exit, 0
                grandchild: sys close, 4
                sys sleep, 5000
                sys exit, 0
                """);
        assertThat(rig.output()).isEmpty();
    }

    @Test
    void aReaderIsNotStuckWhileALiveProcessCouldKillItsStuckWriter() {
        rig.succeed("""
                sys pipe, buffer
                sys fork
                beqz a0, writer
                sys close, 4
                sys fork
                beqz a0, reader
                sys sleep, 500
                sys kill, 2, 4
                sys wait_process, 3, 0
                ---
                writer: sys semaphore_create, 0
                sys semaphore_down, 0
                reader: sys read, 3, buffer, 1
                sys exit, 0
                """);
        assertThat(rig.output()).contains("Deadlock in process 2").doesNotContain("Deadlock in process 3");
    }

    @Test
    void norIsAParentWhoseStuckChildALiveProcessCouldKill() {
        rig.succeed("""
                sys fork
                beqz a0, parent
                sys sleep, 500
                sys kill, 3, 4
                sys wait_process, 2, 0
                ---
                parent: sys fork
                beqz a0, stuck
                sys thread_create, stuck, 0
                sys wait_process, 3, 0
                sys exit, 0
                stuck: sys semaphore_create, 0
                sys semaphore_down, 0
                """);
        assertThat(rig.output()).contains("Deadlock in process 3").doesNotContain("Deadlock in process 2");
    }

    @Test
    void theReaderIsStuckOnceNobodyIsLeftToKillItsWriter() {
        assertThat(rig.run("""
                sys pipe, buffer
                sys fork
                beqz a0, writer
                sys close, 4
                sys read, 3, buffer, 1
                writer: sys semaphore_create, 0
                sys semaphore_down, 0
                """)).isEqualTo(new Outcome.Deadlocked());
        assertThat(rig.output()).contains("Deadlock in process 1", "Deadlock in process 2");
    }

    @Test
    void atTheShellCtrlCEndsADeadlock() {
        rig.file("stuck", Asm.program("sys semaphore_create, 0\nsys semaphore_down, 0"));
        assertThat(rig.input("stuck\n\3echo alive\n").boot(BootOptions.shell())).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.output()).containsOnlyOnce("Deadlock").containsSubsequence("Deadlock", "SIGINT", "\nalive\n");
    }

    @Test
    void aScriptThatDeadlocksEndsTheMachine() {
        rig.file("stuck", Asm.program("sys semaphore_create, 0\nsys semaphore_down, 0"));
        assertThat(rig.input("stuck\necho never\n").boot(BootOptions.shell())).isEqualTo(new Outcome.Deadlocked());
    }
}
