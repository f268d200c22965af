package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.boot.Census;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Running out of anything returns -1 and changes nothing. */
class ExhaustionTest extends KernelTest {
    /** Repeats one call with 0, 1, 2... frames to spare, until it succeeds. */
    private class Miser implements KernelEvents {
        private final Syscall call;
        private final Deque<Long> hoard = new ArrayDeque<>();
        private Census before;
        int spare;

        Miser(Syscall call) {
            this.call = call;
        }

        @Override
        public void syscallEntered(TaskControlBlock task, long number) {
            if (number == call.number()) {
                FrameAllocator frames = rig.kernel().memory().frames();
                while (frames.free() > spare) {
                    assertThatCode(() -> hoard.push(frames.alloc())).doesNotThrowAnyException();
                }
                before = rig.kernel().census();
            }
        }

        @Override
        public void syscallReturned(TaskControlBlock task, long result) {
            if (!hoard.isEmpty() && result == -1) {
                assertThat(rig.kernel().census()).isEqualTo(before);
                spare++;
            }
            while (!hoard.isEmpty()) {
                rig.kernel().memory().frames().dealloc(hoard.pop());
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            FORK          | fork                    | 13 | 2
            EXEC          | exec, name, 0           | 11 | 0
            THREAD_CREATE | thread_create, leave, 0 | 5  | 1
            SBRK          | sbrk, 3*4096            | 5  | 137447866368
            """)
    void eachFrameThatACallNeedsFailsInTurn(Syscall call, String line, int framesNeeded, long success) {
        rig.memory(4 << 20).watch(new Miser(call)).file("other", Asm.program(""));
        rig.succeed("""
                again: sys %s
                bltz a0, again
                ---
                leave: sys exit, 0
                name: .string "other"
                """.formatted(line));
        List<Long> expected = new ArrayList<>(Collections.nCopies(framesNeeded, -1L));
        expected.add(success);
        assertThat(rig.results(call)).isEqualTo(expected);
    }

    @Test
    void aThreadThatNeedsNewPageTablesFailsCleanlyToo() {
        rig.watch(new Miser(Syscall.THREAD_CREATE) {
            @Override
            public void syscallReturned(TaskControlBlock task, long result) {
                super.syscallReturned(task, result);
                spare = result < 0 ? spare : 0;
            }
        });
        rig.memory(6 << 20).succeed("""
                sys semaphore_create, 0
                li s0, 175
                again: sys thread_create, waits, 0
                blt a0, s0, again
                ---
                waits: sys semaphore_down, 0
                """);
        // Within 175 threads both the user stacks and the kernel stacks cross into a second table.
        assertThat(rig.results(Syscall.THREAD_CREATE))
                .filteredOn(result -> result < 0)
                .hasSize(175 * 5 + 2);
    }

    @Test
    void pipeFailsForEachDescriptorItLacks() {
        rig.succeed("""
                fill: sys dup, 0
                bgez a0, fill
                sys pipe, buffer
                sys close, 500
                sys pipe, buffer
                sys close, 7
                sys pipe, 0x10000
                sys pipe, buffer
                sys open, name, 0x200
                sys write, 1, buffer, 16
                ---
                name: .string "never"
                """);
        assertThat(rig.results(Syscall.DUP)).hasSize(Limits.DESCRIPTORS - 3 + 1);
        assertThat(rig.results(Syscall.PIPE)).containsExactly(-1L, -1L, -1L, 0L);
        assertThat(rig.output()).startsWith("\7\0\0\0\0\0\0\0");
        assertThat(rig.files().find(FileName.of("never"))).isNull();
    }

    @Test
    void theSystemHasOnlySoManyPipes() {
        rig.succeed("""
                level: li s0, 3
                drop: sys close, s0
                addi s0, s0, 1
                beqz a0, drop
                li s0, 500
                more: sys pipe, buffer
                bltz a0, done
                addi s0, s0, -1
                bnez s0, more
                sys fork
                beqz a0, level
                sys wait_process, -1, 0
                done:
                """);
        assertThat(rig.results(Syscall.PIPE)).hasSize(Limits.PIPES + 1).endsWith(0L, -1L);
    }

    @Test
    void synchronisationObjectsAreLimitedInAProcessAndInTheSystem() {
        rig.succeed("""
                level: sys mutex_create, 1
                bgez a0, level
                1: sys semaphore_create, 1
                bgez a0, 1b
                1: sys condvar_create
                bgez a0, 1b
                bnez s0, done
                li s0, 1
                sys fork
                beqz a0, level
                sys wait_process, -1, 0
                done:
                """);
        assertThat(rig.results(Syscall.MUTEX_CREATE)).hasSize(2 * (Limits.SYNC_OBJECTS_OF_A_KIND + 1));
        assertThat(rig.results(Syscall.CONDVAR_CREATE)).hasSize(Limits.SYNC_OBJECTS_OF_A_KIND + 2);
    }

    @Test
    void argumentsAreLimitedToHalfTheStack() {
        rig.file("other", Asm.program(""));
        int room = Limits.ARGUMENT_BYTES - 3 * Long.BYTES - "other".length() - 2;
        assertThat(rig.exec("other", "x".repeat(room))).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.exec("other", "x".repeat(room + 1))).isInstanceOf(Outcome.Failed.class);
    }

    @Test
    void anEndlessArgumentVectorIsRefused() {
        rig.succeed("""
                li t0, buffer
                li t1, buffer+8192
                li t2, empty
                1: sd t2, 0(t0)
                addi t0, t0, 8
                bne t0, t1, 1b
                sys exec, name, buffer
                ---
                name: .string "test"
                empty: .string ""
                """);
        assertThat(rig.results(Syscall.EXEC)).containsExactly(-1L);
    }

    @ParameterizedTest
    @CsvSource({"128, 4000", "900, 40000"})
    void thousandsOfThreadsFitInOneProcess(long mebibytes, int threads) {
        rig.memory(mebibytes << 20).succeed("""
                sys semaphore_create, 0
                again: sys thread_create, waits, 0
                bgez a0, again
                sys yield
                ---
                waits: sys semaphore_down, 0
                """);
        assertThat(rig.results(Syscall.THREAD_CREATE))
                .hasSizeGreaterThan(threads)
                .endsWith(-1L);
    }

    @Test
    void aForkBombEndsWhenMemoryDoes() {
        rig.succeed("""
                again: sys fork
                bgez a0, again
                1: sys wait_process, -1, 0
                sys poweroff, 0
                """);
        assertThat(rig.results(Syscall.FORK)).hasSizeGreaterThan(100).contains(-1L);
    }
}
