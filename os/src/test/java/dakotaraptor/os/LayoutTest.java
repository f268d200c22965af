package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Disassembler;
import dakotaraptor.vm.isa.Reg;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Reads guest memory, and finds there the layout that the book's programs were built for. */
class LayoutTest extends KernelTest {
    private static final long TRAMPOLINE = 0xffff_ffff_ffff_f000L;

    @Test
    void theSecondThreadLiesWhereItsTidSays() {
        rig.at(Syscall.GETTID, task -> {
            MemorySet space = task.process().memorySet();
            long context = TRAMPOLINE - 2 * 4096;
            long stack = Asm.USTACK_BASE + 3 * 4096;
            assertThat(flags(space, TRAMPOLINE)).isEqualTo("RX");
            assertThat(flags(space, context)).isEqualTo("RW");
            assertThat(flags(space, stack - 1)).isEmpty();
            assertThat(flags(space, stack)).isEqualTo("RWU");
            assertThat(flags(space, stack + 8191)).isEqualTo("RWU");
            assertThat(flags(space, stack + 8192)).isEmpty();
            assertThat(flags(space, Asm.USTACK_BASE - 1)).isEmpty();

            Hart hart = rig.machine().hart();
            assertThat(word(space, context, 2)).as("sp").isEqualTo(stack + 8192);
            assertThat(word(space, context, 3)).as("the creator's gp").isEqualTo(0x1234);
            assertThat(word(space, context, 10)).as("a0").isEqualTo(77);
            assertThat(word(space, context, 17)).as("a7").isEqualTo(1001);
            assertThat(word(space, context, 32) & 1 << 8).as("sstatus.SPP").isZero();
            assertThat(word(space, context, 33)).as("sepc").isEqualTo(hart.csr(Csr.SEPC) + 4);
            assertThat(word(space, context, 34)).as("kernel_satp").isEqualTo(hart.csr(Csr.SATP));
            // The write-back thread has kernel stack 0, and the main thread 1.
            assertThat(word(space, context, 35)).as("kernel_sp").isEqualTo(TRAMPOLINE - 2 * 3 * 4096);
            assertThat(word(space, context, 35)).isEqualTo(hart.register(Reg.SP));
            assertThat(word(space, context, 36)).as("trap_handler").isEqualTo(hart.pc());
        });
        rig.succeed("""
                li gp, 0x1234
                sys thread_create, thread, 77
                sys wait_thread, 1, 0
                ---
                thread: sys gettid
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.GETTID)).containsExactly(1L);
    }

    @Test
    void kernelStacksHaveGuardPagesAndTheTrampolineIsShared() {
        rig.at(Syscall.GETPID, task -> {
            MemorySet kernel = rig.kernel().memory().kernelSpace();
            long top = TRAMPOLINE - 3 * 4096;
            assertThat(flags(kernel, top - 1)).isEqualTo("RW");
            assertThat(flags(kernel, top - 8192)).isEqualTo("RW");
            assertThat(flags(kernel, top - 8193)).isEmpty();
            assertThat(flags(kernel, top)).isEmpty();
            assertThat(kernel.translate(TRAMPOLINE))
                    .isEqualTo(task.process().memorySet().translate(TRAMPOLINE));
            int first = (int) word(kernel, TRAMPOLINE, 0);
            assertThat(Disassembler.disassemble(first, TRAMPOLINE)).matches("csrrw\\s+sp,sscratch,sp");
        });
        assertThat(rig.succeed("sys getpid").results(Syscall.GETPID)).containsExactly(1L);
    }

    @Test
    void switchSavesRaSpAndTheCalleeSavedRegisters() {
        rig.at(Syscall.GETTID, task -> {
            MemorySet kernel = rig.kernel().memory().kernelSpace();
            TaskControlBlock main = task.process().mainThread();
            long context = main.taskCx().address();
            assertThat(word(kernel, context, 0)).isEqualTo(KernelImage.RESUME_SYSCALL);
            assertThat(word(kernel, context, 1)).isEqualTo(main.kstack().top());
            assertThat(word(kernel, context, 2)).isEqualTo(100);
            assertThat(word(kernel, context, 13)).isEqualTo(111);
        });
        rig.succeed("""
                sys thread_create, thread, 0
                li s0, 100
                li s11, 111
                sys wait_thread, 1, 0
                ---
                thread: sys gettid
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.GETTID)).hasSize(1);
    }

    @Test
    void aSystemCallChangesNoRegisterButA0() {
        String others = "1,3,4,5,6,7,8,9,11,12,13,14,15,16,18,19,20,21,22,23,24,25,26,27,28,29,30,31";
        rig.succeed("""
                sys thread_create, noise, 0
                .irp n, %1$s
                li x\\n, 1000+\\n
                fmv.d.x f\\n, x\\n
                .endr
                csrwi fcsr, 21
                sys yield
                .irp n, %1$s
                li a0, 1000+\\n
                bne x\\n, a0, wrong
                fmv.x.d a7, f\\n
                bne a7, a0, wrong
                .endr
                csrr a0, fcsr
                addi a0, a0, -21
                bnez a0, wrong
                ---
                wrong: sys exit, 1
                noise:
                .irp n, %1$s
                fmv.x.d a0, f\\n
                bnez a0, leaked
                fmv.d.x f\\n, sp
                .endr
                csrwi fcsr, 3
                sys exit, 0
                leaked: sys exit_process, 2
                """.formatted(others));
    }

    @Test
    void aProgramStartsWithItsArgumentsOnAnAlignedStack() {
        rig.file("args", Asm.program("""
                mv s0, a0
                andi t0, sp, 15
                bnez t0, wrong
                ld t0, 24(a1)
                bnez t0, wrong
                ld s1, 16(a1)
                sys write, 1, s1, 4
                sys exit, s0
                wrong: sys exit, -1
                """));
        assertThat(rig.exec("args", "", "a b")).isEqualTo(new Outcome.Exited(3));
        assertThat(rig.output()).isEqualTo("a b\0");
    }

    @Test
    void segmentsMayShareAPage() {
        byte[] code = Asm.assemble("""
                li s0, 0x10800
                lb s1, 0(s0)
                sb zero, 0(s0)
                li s0, 0x11800
                lb t0, 0(s0)
                add s1, s1, t0
                sys exit, s1
                """).bytes();
        rig.file(
                "shared",
                Asm.elf(
                        Asm.TEXT,
                        List.of(
                                new Asm.Segment(Asm.TEXT, code, code.length, Asm.R | Asm.X),
                                new Asm.Segment(0x10800, new byte[] {42}, 0x1100, Asm.W))));
        rig.at(Syscall.EXIT, task -> {
            assertThat(flags(task.process().memorySet(), 0x10000)).isEqualTo("RWXU");
            assertThat(flags(task.process().memorySet(), 0x11000)).isEqualTo("RWU");
        });
        assertThat(rig.exec("shared")).isEqualTo(new Outcome.Exited(42));
    }

    private long word(MemorySet space, long address, int index) {
        return rig.machine().hardware().loadWord(space.translate(address + 8L * index));
    }

    /** The permission that the hart would find, by a walk that shares no code with the kernel's. */
    private String flags(MemorySet space, long address) {
        long table = space.pageTable().root();
        long entry = 0;
        for (int shift = 30; shift >= 12; shift -= 9) {
            entry = rig.machine().hardware().loadWord(table + (address >>> shift & 511) * 8);
            if ((entry & 1) == 0) {
                return "";
            }
            table = entry >>> 10 << 12;
        }
        return PageTableEntry.flags(entry & 0x1e);
    }
}
