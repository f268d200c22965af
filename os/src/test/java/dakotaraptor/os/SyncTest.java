package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.syscall.Syscall;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mutexes, semaphores and condition variables. */
class SyncTest extends KernelTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aMutexExcludes(int blocking) {
        assertThat(rig.run("""
                sys mutex_create, %d
                .irp n, 1,2,3
                sys thread_create, adder, 0
                .endr
                .irp n, 1,2,3
                sys wait_thread, \\n, 0
                .endr
                li t0, buffer
                ld s0, 0(t0)
                sys exit, s0
                adder: li s0, 30
                li s1, buffer
                1: sys mutex_lock, 0
                ld s2, 0(s1)
                sys sleep, 1
                addi s2, s2, 1
                sd s2, 0(s1)
                sys mutex_unlock, 0
                addi s0, s0, -1
                bnez s0, 1b
                """.formatted(blocking))).isEqualTo(new Outcome.Exited(90));
    }

    @Test
    void aBlockedThreadDoesNotRunUntilItIsWoken() {
        List<Long> runs = new ArrayList<>();
        rig.at(Syscall.GETTID, task -> runs.add(task.runs()));
        rig.succeed("""
                sys semaphore_create, 0
                sys thread_create, waiter, 0
                li s0, 100
                1: sys yield
                addi s0, s0, -1
                bnez s0, 1b
                sys semaphore_up, 0
                sys wait_thread, 1, 0
                ---
                waiter: sys semaphore_down, 0
                sys gettid
                sys exit, 0
                """);
        assertThat(runs).containsExactly(2L);
    }

    @Test
    void signalWakesOneAndBroadcastTheRestInOrder() {
        rig.succeed("""
                sys mutex_create, 1
                sys condvar_create
                sys condvar_signal, 0
                .irp n, 1,2,3
                sys thread_create, waiter, 0
                .endr
                sys sleep, 1
                sys condvar_signal, 0
                sys sleep, 1
                sys gettid
                sys condvar_broadcast, 0
                sys sleep, 1
                ---
                waiter: sys mutex_lock, 0
                sys condvar_wait, 0, 0
                sys gettid
                sys mutex_unlock, 0
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.GETTID)).containsExactly(1L, 0L, 2L, 3L);
        assertThat(rig.results(Syscall.MUTEX_UNLOCK)).containsExactly(0L, 0L, 0L);
    }

    @Test
    void tryingNeverBlocksAndMistakesAreRefused() {
        rig.succeed("""
                sys mutex_create, 1
                sys mutex_unlock, 0
                sys mutex_trylock, 0
                sys mutex_trylock, 0
                sys mutex_trylock, 1<<32
                sys semaphore_create, -1
                sys semaphore_create, 1
                sys semaphore_trydown, 0
                sys semaphore_trydown, 0
                sys semaphore_create, 0x7fffffffffffffff
                sys semaphore_up, 1
                """);
        assertThat(rig.results(Syscall.MUTEX_UNLOCK)).containsExactly(-1L);
        assertThat(rig.results(Syscall.MUTEX_TRYLOCK)).containsExactly(0L, -2L, -1L);
        assertThat(rig.results(Syscall.SEMAPHORE_CREATE)).containsExactly(-1L, 0L, 1L);
        assertThat(rig.results(Syscall.SEMAPHORE_TRYDOWN)).containsExactly(0L, -2L);
        assertThat(rig.results(Syscall.SEMAPHORE_UP)).containsExactly(-1L);
    }

    @Test
    void aSwitchOfThreadsBreaksAReservation() {
        assertThat(rig.run("""
                sys thread_create, reserver, 0
                li s0, buffer
                lr.d t0, (s0)
                sys yield
                sc.d s1, t0, (s0)
                snez s1, s1
                sys exit, s1
                reserver: li s0, buffer
                lr.d t0, (s0)
                1: j 1b
                """)).isEqualTo(new Outcome.Exited(1));
    }
}
