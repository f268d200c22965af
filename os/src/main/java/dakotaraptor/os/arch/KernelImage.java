package dakotaraptor.os.arch;

import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.isa.Program;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The kernel's RISC-V code, assembled when this class loads, and where its parts lie. The kernel's address space maps
 * all of it at its physical address.
 *
 * <pre>
 * BASE        text: entry.S, switch.S, kernel_trap.S, trampoline.S
 * MODULES     RISC-V code loaded later, such as the bodies of kernel threads
 *             a guard page, then the boot stack
 * DMA         the disk's virtqueue and buffer
 * END         free frames, up to the end of RAM
 * </pre>
 */
public final class KernelImage {
    /** Where the firmware enters supervisor mode. */
    public static final long BASE = 0x8020_0000L;

    public static final long MODULES = BASE + 0x4000;
    public static final long MODULES_END = MODULES + 0x8000;
    public static final long BOOT_STACK_BOTTOM = MODULES_END + 0x1000;
    public static final long BOOT_STACK_TOP = BOOT_STACK_BOTTOM + 0x2000;
    public static final long DMA = BOOT_STACK_TOP;
    public static final long END = DMA + 0x3000;

    /** The assembly files, in the order of their code. */
    public static final List<String> FILES = List.of("entry.S", "switch.S", "kernel_trap.S", "trampoline.S");

    private static final Program TEXT = Assembler.assemble(source(), BASE);

    public static final long RUN_TASKS = address("run_tasks");
    public static final long IDLE = address("idle");
    public static final long WAIT_FOR_INTERRUPT = address("wait_for_interrupt");
    public static final long SHUTDOWN = address("shutdown");
    public static final long HALTED = address("halted");
    public static final long TRAP_HANDLER = address("trap_handler");
    public static final long TRAP_RETURN = address("trap_return");
    public static final long RESUME_SYSCALL = address("resume_syscall");
    public static final long KERNEL_THREAD_EXIT = address("kernel_thread_exit");
    public static final long ENTER_JAVA_THREAD = address("enter_java_thread");
    public static final long SWITCH = address("__switch");
    public static final long KERNEL_TRAP = address("__kernel_trap");
    public static final long TRAPRET = address("__trapret");

    /** The physical page of the trampoline, which {@code __alltraps} begins. */
    public static final long STRAMPOLINE = address("strampoline");

    /** How far into the trampoline {@code __restore} lies. */
    public static final long RESTORE_OFFSET = address("__restore") - STRAMPOLINE;

    private KernelImage() {}

    public static byte[] text() {
        return TEXT.bytes().clone();
    }

    public static long address(String label) {
        return TEXT.address(label);
    }

    /** The labels of the kernel's text, for disassembly and backtraces. */
    public static Map<String, Long> symbols() {
        Map<String, Long> labels = new TreeMap<>(TEXT.symbols());
        labels.values().removeIf(address -> address < BASE || address >= MODULES);
        return labels;
    }

    /** All the files as one text. The constant shares the first line, so that no line's number shifts. */
    public static String source() {
        StringBuilder text = new StringBuilder(".equ boot_stack_top, " + BOOT_STACK_TOP + "; ");
        for (String file : FILES) {
            text.append(source(KernelImage.class, file));
        }
        return text.toString();
    }

    /** Reads the assembly file that lies beside {@code neighbour}. */
    public static String source(Class<?> neighbour, String name) {
        try (InputStream in = neighbour.getResourceAsStream(name)) {
            if (in == null) {
                throw new IllegalStateException(name + " is missing from the build");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
