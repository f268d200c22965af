package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Census;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.PageTable;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Processes and threads beginning, ending and being waited for. */
class ProcessTest extends KernelTest {
    @Test
    void aThousandEarlyExitsLeaveEverythingAsItWas() {
        List<Census> atEachFork = new ArrayList<>();
        rig.input("early_exit\n".repeat(1000) + "early_exit2\n".repeat(5));
        rig.at(Syscall.FORK, task -> {
            if (task.process().pid() == 1) {
                atEachFork.add(rig.kernel().census());
            }
        });
        assertThat(rig.boot(BootOptions.shell())).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.output().split("main thread exited.", -1)).hasSize(1006);
        assertThat(atEachFork).hasSize(1005).containsOnly(atEachFork.get(0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"threads", "threads_arg"})
    void theChaptersProgramsPrintWhatItSays(String program) {
        assertThat(rig.exec(program)).isEqualTo(new Outcome.Exited(0));
        for (String letter : List.of("a", "b", "c")) {
            String letters = rig.output().replaceAll("(thread#|main).*\n", "");
            assertThat(letters.replaceAll("[^" + letter + "]", "")).hasSize(1000);
        }
        assertThat(rig.output())
                .contains("thread#1 exited with code 1\n", "thread#3 exited with code 3\n")
                .endsWith("main thread exited.\n");
    }

    @Test
    void aTidStaysTakenUntilItIsWaitedFor() {
        rig.succeed("""
                sys thread_create, thread, 11
                sys yield
                sys thread_create, thread, 22
                sys waittid, 2
                sys yield
                sys waittid, 1
                sys waittid, 1
                sys waittid, 0
                sys waittid, 1<<32
                sys thread_create, thread, 33
                ---
                thread: sys exit
                """);
        assertThat(rig.results(Syscall.THREAD_CREATE)).containsExactly(1L, 2L, 1L);
        assertThat(rig.results(Syscall.WAITTID)).containsExactly(-2L, 11L, -1L, -1L, -1L);
    }

    @Test
    void ofTwoThreadsThatWaitForAThirdOnlyTheFirstGetsIt() {
        rig.succeed("""
                sys thread_create, sleeper, 0
                sys thread_create, waiter, 0
                sys wait_thread, 1, 0
                sys thread_create, sleeper, 0
                sys wait_thread, 2, 0
                ---
                sleeper: sys sleep, 5
                sys exit, 0
                waiter: sys wait_thread, 1, 0
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.WAIT_THREAD)).containsExactly(0L, -1L, 0L);
    }

    @Test
    void aProcessTakesAlongThreadsInEveryKindOfQueue() {
        rig.succeed("""
                li s0, 20
                again: sys fork
                beqz a0, child
                sys wait_process, -1, 0
                addi s0, s0, -1
                bnez s0, again
                sys sleep, 2000
                ---
                child: sys pipe, buffer
                sys semaphore_create, 0
                sys condvar_create
                sys mutex_create, 1
                sys mutex_create, 0
                sys mutex_create, 1
                sys mutex_lock, 0
                sys mutex_lock, 1
                .irp entry, sleeps, downs, locks, spins, awaits, reads, joins, runs, exits
                sys thread_create, \\entry, 0
                .endr
                sys yield
                sys thread_create, runs, 0
                sys exit, 0
                sleeps: sys sleep, 1000
                ebreak
                downs: sys semaphore_down, 0
                ebreak
                locks: sys mutex_lock, 0
                ebreak
                spins: sys mutex_lock, 1
                ebreak
                awaits: sys mutex_lock, 2
                sys condvar_wait, 0, 2
                ebreak
                reads: sys read, 3, buffer, 1
                ebreak
                joins: sys wait_thread, 0, 0
                ebreak
                runs: sys yield
                j runs
                exits: sys exit, 0
                """);
        assertThat(rig.output()).isEmpty();
        assertThat(rig.results(Syscall.WAIT_PROCESS)).hasSize(20).containsOnly(2L);
    }

    @Test
    void aKernelStackIsNotFreedWhileTheHartIsOnIt() {
        List<Boolean> mapped = new ArrayList<>();
        rig.watch(new KernelEvents() {
            @Override
            public void switchedOut(TaskControlBlock task, boolean preempted) {
                mapped.add(rig.kernel()
                                .memory()
                                .kernelSpace()
                                .translate(task.kstack().bottom())
                        != PageTable.UNMAPPED);
            }
        });
        rig.succeed("""
                sys thread_create, thread, 0
                sys sleep, 100
                ebreak
                ---
                thread: sys exit_process, 0
                """);
        assertThat(mapped).isNotEmpty().containsOnly(true);
    }

    @Test
    void orphansOfALoneProgramAreFreedByTheKernel() {
        List<Integer> processes = new ArrayList<>();
        rig.at(
                Syscall.GETPID,
                task -> processes.add(rig.kernel().processes().all().size()));
        rig.succeed("""
                sys fork
                beqz a0, child
                sys wait_process, -1, 0
                sys getpid
                sys waitpid, -1, 0
                sys sleep, 50
                sys getpid
                ---
                child: sys fork
                beqz a0, early
                sys fork
                beqz a0, late
                sys yield
                early: sys exit, 0
                late: sys sleep, 20
                sys exit, 0
                """);
        assertThat(processes).containsExactly(2, 1);
        assertThat(rig.results(Syscall.WAITPID)).containsExactly(-1L);
    }

    @Test
    void initprocAdoptsOrphansAndItsExitPowersOff() {
        rig.file("initproc", Asm.program("""
                sys getpid
                sys fork
                beqz a0, child
                sys wait_process, -1, 0
                sys wait_process, -1, buffer
                li t0, buffer
                lw s0, 0(t0)
                sys exit, s0
                child: sys fork
                bnez a0, 1f
                sys sleep, 10
                1: sys exit, 9
                """));
        assertThat(rig.boot(BootOptions.shell())).isEqualTo(new Outcome.Exited(9));
        assertThat(rig.results(Syscall.GETPID)).containsExactly(0L);
        assertThat(rig.results(Syscall.WAIT_PROCESS)).containsExactly(1L, 2L);
    }

    @Test
    void aWaitThatCannotStoreTheCodeLeavesTheZombie() {
        rig.succeed("""
                sys fork
                beqz a0, 1f
                sys yield
                sys waitpid, 2, 0x10000
                sys waitpid, 2, buffer+0x1ffe
                sys waitpid, 2, buffer+0xffe
                1:
                """);
        assertThat(rig.results(Syscall.WAITPID)).containsExactly(-1L, -1L, 2L);
    }

    @Test
    void execStartsAfreshButKeepsDescriptors() {
        rig.file("second", Asm.program("""
                fmv.x.d s0, f1
                sys mutex_create, 1
                sys thread_create, 0, 0
                sys write, 3, text, 2
                sys exit, s0
                text: .string "ok"
                """));
        rig.succeed("""
                fmv.d.x f1, sp
                sys dup, 1
                sys mutex_create, 1
                sys thread_create, thread, 0
                sys exec, name, 0
                sys fork
                sys yield
                sys exec, name, 0
                ebreak
                ---
                thread: sys exit, 0
                name: .string "second"
                """);
        assertThat(rig.results(Syscall.EXEC)).containsExactly(-1L, 0L);
        assertThat(rig.results(Syscall.FORK)).containsExactly(-1L);
        assertThat(rig.results(Syscall.MUTEX_CREATE)).containsExactly(0L, 0L);
        assertThat(rig.results(Syscall.THREAD_CREATE)).containsExactly(1L, 1L);
        assertThat(rig.output()).isEqualTo("ok");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sd zero, 8(zero)     | -11 | Segmentation Fault, SIGSEGV=11: store to 0x8 at pc 0x10000 in thread 0 of
            ret                  | -11 | jump to 0x0 (the thread returned instead of calling exit)
            1: addi sp, sp, -64; sd ra, 0(sp); j 1b | -11 | (stack overflow)
            sret                 | -4  | Illegal Instruction, SIGILL=4
            gate                 | -4  | Illegal Instruction, SIGILL=4
            ebreak               | -5  | SIGTRAP=5
            sys kill, 1, 1<<6    | -6  | Aborted, SIGABRT=6
            sys kill, 1, 0x904   | -2  | Killed, SIGINT=2
            """)
    void aFatalSignalEndsTheProcessAndSaysWhy(String source, int code, String message) {
        assertThat(rig.run(source.replace(';', '\n'))).isEqualTo(new Outcome.Exited(code));
        assertThat(rig.output()).startsWith("[kernel] ").contains(message);
    }

    @Test
    void killRefusesUnknownSignalsAndProcesses() {
        rig.succeed("sys kill, 1, 1<<3\nsys kill, 1, 1<<34\nsys kill, 0, 4\nsys kill, 99, 4\nsys kill, 1, 0");
        assertThat(rig.results(Syscall.KILL)).containsExactly(-1L, -1L, -1L, -1L, 0L);
    }

    @Test
    void theHeapGrowsZeroedAndIsForked() {
        assertThat(rig.run("""
                sys sbrk, 10
                mv s0, a0
                sys sbrk, 8192
                sys sbrk, -1
                sys sbrk, 1<<30
                li t0, 8192
                add s0, s0, t0
                lb s1, 0(s0)
                addi s1, s1, 5
                sb s1, 0(s0)
                sys fork
                beqz a0, child
                sys sleep, 10
                ebreak
                child: sys sbrk, 0
                lb s1, 0(s0)
                sys poweroff, s1
                """)).isEqualTo(new Outcome.Exited(5));
        long base = Layout.HEAP_BASE;
        assertThat(rig.results(Syscall.SBRK)).containsExactly(base, base + 10, -1L, -1L, base + 8202);
    }

    @Test
    void aMissingOrForeignProgramIsNamed() {
        assertThat(rig.exec("nowhere")).isEqualTo(new Outcome.Failed("there is no file nowhere on the disk"));
        Rig other = new Rig(engine).file("text", "plain words".getBytes(StandardCharsets.UTF_8));
        assertThat(other.exec("text").toString()).contains("cannot run text", "ELF");
    }
}
