package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Census;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Program;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Kernel threads, and traps taken in supervisor mode. */
class KernelThreadTest extends KernelTest {
    private Program module;

    /** Starts a thread at each label, and powers off once they have all exited. */
    private BootOptions threads(String source, String... entries) {
        return BootOptions.starting(kernel -> {
            module = kernel.modules().load(source);
            List<TaskControlBlock> started = new ArrayList<>();
            for (String entry : entries) {
                started.add(kernel.kernelThreads().kernelThread(entry, module.address(entry), 666));
            }
            kernel.kernelThreads().kernelThread("finisher", () -> KernelThreadTest.finish(kernel, started));
        });
    }

    private static Step finish(Kernel kernel, List<TaskControlBlock> started) {
        if (!started.stream().allMatch(TaskControlBlock::hasExited)) {
            return Step.yieldThen(() -> finish(kernel, started));
        }
        kernel.processes().powerOff(started.get(0).exitCode());
        return Step.OK;
    }

    @Test
    void theDemoShowsWhatItPromises() {
        assertThat(rig.boot(BootOptions.kernelThreadDemo())).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.output())
                .startsWith("hello thread\narg is 666\n")
                .containsSubsequence("Breakpoint at 0x", "Breakpoint at 0x", "stepped over")
                .containsSubsequence("in the handler", "Breakpoint at 0x", "back from both traps")
                .containsSubsequence("spinner A", "spinner B", "spinner A", "spinner B", "100 ticks!\n");
        assertThat(rig.kernel().timer().ticks()).isEqualTo(100);
    }

    @Test
    void aNewThreadsStackIsASwitchContextUnderATrapFrame() {
        List<long[]> stacks = new ArrayList<>();
        rig.watch(new KernelEvents() {
            @Override
            public void taskCreated(TaskControlBlock task, TaskControlBlock creator) {
                if (task.name().equals("body")) {
                    stacks.add(words(task.kstack().top() - 48 * 8, 48));
                    assertThat(rig.kernel().census().pids()).isZero();
                }
            }
        });
        assertThat(rig.boot(threads("body: addi a0, a0, 1\nret", "body"))).isEqualTo(new Outcome.Exited(667));
        long top = Layout.TRAMPOLINE - 3 * 4096;
        long[] expected = new long[48];
        expected[0] = KernelImage.address("__trapret");
        expected[1] = top - 34 * 8;
        expected[14 + Reg.RA] = KernelImage.address("kernel_thread_exit");
        expected[14 + Reg.SP] = top;
        expected[14 + Reg.A0] = 666;
        expected[14 + 32] = 1 << 8 | 1 << 5;
        expected[14 + 33] = module.address("body");
        assertThat(stacks).containsExactly(expected);
    }

    @Test
    void aPreemptedThreadsFrameIsOnItsOwnStack() {
        List<long[]> frames = new ArrayList<>();
        List<TaskControlBlock> preempted = new ArrayList<>();
        rig.watch(new KernelEvents() {
            @Override
            public void switchedOut(TaskControlBlock task, boolean wasPreempted) {
                if (wasPreempted) {
                    preempted.add(task);
                }
            }

            @Override
            public void switchedIn(TaskControlBlock task) {
                if (task.name().equals("rescuer")) {
                    frames.add(words(preempted.get(0).kstack().top() - 64 - 48 * 8, 48));
                }
            }
        });
        assertThat(rig.boot(threads("""
                spinner: addi sp, sp, -64
                li t5, 1234
                la t1, flag
                loop: ld a0, 0(t1)
                beqz a0, loop
                add a0, a0, t5
                ret
                rescuer: la t1, flag
                li t5, 1
                sd t5, 0(t1)
                ret
                .balign 8
                flag: .dword 0
                """, "spinner", "rescuer"))).isEqualTo(new Outcome.Exited(1235));
        long top = preempted.get(0).kstack().top();
        long[] stack = frames.get(0);
        assertThat(stack[0]).isEqualTo(KernelImage.address("__trapret"));
        assertThat(stack[1]).isEqualTo(top - 64 - 34 * 8);
        assertThat(stack[14 + Reg.SP]).isEqualTo(top - 64);
        assertThat(stack[14 + Reg.T5]).isEqualTo(1234);
        assertThat(stack[14 + 32] & 0x122).as("SPP and SPIE, not SIE").isEqualTo(0x120);
        assertThat(stack[14 + 33]).isBetween(module.address("loop"), module.address("loop") + 4);
    }

    @Test
    void ebreakIsSteppedOverWhateverItsLength() {
        String source = "body: li a0, 0\nshort: c.ebreak\nc.addi a0, 1\nlong: ebreak\nc.addi a0, 2\nret";
        assertThat(rig.boot(threads(source, "body"))).isEqualTo(new Outcome.Exited(3));
        assertThat(rig.output())
                .isEqualTo("Breakpoint at 0x%x\nBreakpoint at 0x%x\n", module.address("short"), module.address("long"));
    }

    @Test
    void aHandlerNestsAndChoosesTheFrameToRestore() {
        BootOptions options = threads("""
                body: ld a0, 0(zero)
                li a0, 1
                ret
                elsewhere: li a0, 2
                ret
                # Returns a frame of its own making, a copy of the first but for sepc.
                handler: ebreak
                addi t1, a0, -1024
                li t2, 33*8
                1: add t3, a0, t2
                ld t4, 0(t3)
                add t3, t1, t2
                sd t4, 0(t3)
                addi t2, t2, -8
                bnez t2, 1b
                la t0, elsewhere
                sd t0, 33*8(t1)
                mv a0, t1
                ret
                """, "body");
        assertThat(rig.boot(BootOptions.starting(kernel -> {
                    options.init().start(kernel);
                    kernel.kernelTraps().delegate(Scause.LOAD_PAGE_FAULT, module.address("handler"));
                })))
                .isEqualTo(new Outcome.Exited(2));
        assertThat(rig.output()).isEqualTo("Breakpoint at 0x%x\n", module.address("handler"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "addi sp, sp, -16; sd ra, 0(sp); j deep",
                "li t0, -8200; add t0, sp, t0; sd ra, 0(t0)",
                "li t0, -8100; add sp, sp, t0; 1: j 1b"
            })
    void anOverflowIsReportedOnceByNameAndEndsOnlyThatThread(String body) {
        String source = "other: li a0, 7\nret\ndeep: " + body.replace(';', '\n');
        assertThat(rig.boot(threads(source, "other", "deep", "other"))).isEqualTo(new Outcome.Exited(7));
        assertThat(rig.output()).matches("\\[kernel] Stack overflow in kernel thread deep at pc 0x\\w+\n");
    }

    @Test
    void creationThatFailsPartWayUndoesItself() {
        rig.memory(4 << 20).boot(BootOptions.starting(kernel -> {
            FrameAllocator frames = kernel.memory().frames();
            List<Long> hoard = new ArrayList<>();
            while (frames.free() > 1) {
                hoard.add(frames.alloc());
            }
            Census before = kernel.census();
            assertThatThrownBy(() -> kernel.kernelThreads().kernelThread("late", 0, 0))
                    .isInstanceOf(Failure.class);
            assertThat(kernel.census()).isEqualTo(before);
            hoard.forEach(frames::dealloc);
            kernel.processes().powerOff(0);
        }));
        assertThat(rig.kernel().outcome()).isEqualTo(new Outcome.Exited(0));
    }

    @Test
    void aFaultInTheKernelPanicsWithTheTaskItsFrameAndTheJavaStack() {
        Outcome outcome = rig.bootWithoutChecks(threads("body: li s3, 0x5a5a\nsd zero, 16(zero)", "body"));
        assertThat(((Outcome.Panicked) outcome).report())
                .contains("store to 0x10 in the kernel", "task: kernel thread body", "s3 0000000000005a5a")
                .contains("at dakotaraptor.os.trap.KernelTrapHandler.handle");
    }

    @Test
    void anExceptionInASystemCallPanicsWithTheCallersRegisters() {
        rig.file("test", Asm.program("sys getpid")).at(Syscall.GETPID, task -> {
            throw new IllegalStateException("a student's bug");
        });
        Outcome outcome = rig.bootWithoutChecks(BootOptions.program("test", List.of()));
        assertThat(((Outcome.Panicked) outcome).report())
                .contains("a student's bug", "task: thread 0 of process 1 (test)", "a7 00000000000000ac");
    }

    private long[] words(long address, int count) {
        MemorySet space = rig.kernel().memory().kernelSpace();
        return LongStream.range(0, count)
                .map(index -> rig.machine().hardware().loadWord(space.translate(address + 8 * index)))
                .toArray();
    }
}
