package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Seeded nonsense from programs and disks. The rig fails a run that panics or leaks. */
class FuzzTest extends KernelTest {
    private static final int CALLS_IN_ALL = 100_000;
    private static final int CALLS_IN_A_BOOT = 4000;

    /** Each thread makes the call that it finds in s0 to s3, for ever. */
    private static final String PUPPET = """
            again: mv a0, s0
            mv a1, s1
            mv a2, s2
            mv a7, s3
            ecall
            j again
            ---
            .balign 256
            .string "test"
            .balign 16
            .string "one"
            .balign 16
            .string "two"
            """;

    /** Chooses every thread's next call while it makes the present one. */
    private static final class Puppeteer implements KernelEvents {
        private final Random random;
        private final Map<Syscall, Integer> successes = new EnumMap<>(Syscall.class);
        private int calls;
        private int lastCall;
        private int mostThreads;

        Puppeteer(long seed) {
            random = new Random(seed);
        }

        @Override
        public void syscallEntered(TaskControlBlock task, long number) {
            calls++;
            mostThreads = Math.max(mostThreads, task.process().tasks().size());
            Syscall call = calls >= lastCall ? Syscall.POWEROFF : nextCall(task);
            TrapContext cx = task.trapCx();
            cx.setX(Reg.S3, random.nextInt(50) == 0 ? value() : call.number());
            List<String> parameters = call.parameters();
            int[] registers = {Reg.S0, Reg.S1, Reg.S2};
            for (int i = 0; i < registers.length; i++) {
                boolean plausible = i < parameters.size() && random.nextInt(5) > 0;
                cx.setX(registers[i], plausible ? plausible(parameters.get(i)) : value());
            }
            if (random.nextInt(4) == 0) {
                task.requestResched();
            }
        }

        @Override
        public void syscallReturned(TaskControlBlock task, long result) {
            Syscall call = Syscall.of(task.trapCx().x(Reg.A7));
            if (call != null && result >= 0) {
                successes.merge(call, 1, Integer::sum);
            }
        }

        /** Calls that end the run are rare, and a main thread often forks before it has siblings. */
        private Syscall nextCall(TaskControlBlock task) {
            if (task.tid() == 0 && random.nextInt(6) == 0) {
                return Syscall.FORK;
            }
            Syscall call = Syscall.values()[random.nextInt(Syscall.values().length)];
            boolean ends =
                    call == Syscall.POWEROFF || call == Syscall.EXIT_PROCESS || call == Syscall.EXIT && task.tid() == 0;
            return ends && random.nextInt(100) > 0 ? Syscall.THREAD_CREATE : call;
        }

        private long plausible(String parameter) {
            return switch (parameter) {
                case "path" -> Asm.TEXT + 256 + 16 * random.nextInt(3);
                case "entry" -> Asm.TEXT;
                case "flags" -> pick(0, 0, 1, 2, 0x200, 0x201, 0x400);
                case "mask" -> pick(0, 0, 0, 4, 64);
                case "argv", "id", "mutex" -> 0;
                case "length", "increment" -> pick(0, 1, 100, 4096, 5000);
                case "buffer", "fds", "status" ->
                    pick(Asm.BUFFER, Asm.BUFFER + 4090, Asm.USTACK_BASE + 3 * 4096 * random.nextInt(4));
                default -> random.nextInt(8) - 1;
            };
        }

        private long value() {
            return pick(
                    0,
                    -1,
                    1L << 31,
                    1L << 32,
                    1L << 38,
                    Long.MIN_VALUE,
                    Long.MAX_VALUE,
                    Asm.TEXT,
                    Asm.BUFFER + 8191,
                    Layout.TRAMPOLINE,
                    Layout.TRAP_CONTEXT_BASE,
                    Layout.HEAP_BASE,
                    KernelImage.BASE,
                    Asm.BUFFER | 1L << 39,
                    random.nextLong(),
                    random.nextInt(1 << 20),
                    random.nextInt(5000));
        }

        private long pick(long... choices) {
            return choices[random.nextInt(choices.length)];
        }
    }

    @Test
    void aHundredThousandRandomSystemCalls() {
        Puppeteer puppeteer = new Puppeteer(8);
        while (puppeteer.calls < CALLS_IN_ALL) {
            puppeteer.lastCall = puppeteer.calls + CALLS_IN_A_BOOT;
            Rig boot = new Rig(engine).memory(8 << 20).input("some input").watch(puppeteer);
            boot.run(PUPPET);
            assertThat(boot.files().damage()).isEmpty();
        }
        assertThat(puppeteer.mostThreads).isGreaterThan(5);
        Set<Syscall> neverReturn = EnumSet.of(Syscall.EXIT, Syscall.EXIT_PROCESS, Syscall.POWEROFF, Syscall.EXEC);
        Set<Syscall> mustSucceed = EnumSet.complementOf(EnumSet.copyOf(neverReturn));
        // The calls that labs add are made too, but the puppeteer does not know which arguments they accept.
        mustSucceed.removeIf(
                call -> call.number() >= 5000 || Set.of(140, 141, 290, 469).contains(call.number()));
        assertThat(puppeteer.successes).containsKeys(mustSucceed.toArray(Syscall[]::new));
    }

    @Test
    void mutatedPrograms() {
        Random random = new Random(5);
        byte[] original = rig.files().find(FileName.of("hello_world")).readAll();
        for (int i = 0; i < 300; i++) {
            byte[] mutant = Arrays.copyOf(original, i % 10 == 0 ? random.nextInt(original.length) : original.length);
            for (int edits = random.nextInt(4); edits >= 0 && mutant.length > 0; edits--) {
                int reach = Math.min(mutant.length, i % 3 == 0 ? Integer.MAX_VALUE : 300);
                mutant[random.nextInt(reach)] = (byte) (random.nextBoolean() ? random.nextInt() : -random.nextInt(2));
            }
            rig.file("m" + i, mutant);
        }
        // The parent kills each child after 20 ms, so that one which loops ends too.
        rig.succeed(IntStream.range(0, 300).mapToObj(i -> """
                sys fork
                bnez a0, 1f
                sys exec, 2f, 0
                sys exit, 0
                2: .string "m%d"
                .balign 4
                1: mv s0, a0
                sys sleep, 20
                sys kill, s0, 4
                sys wait_process, s0, 0
                """.formatted(i)).collect(Collectors.joining()));
        assertThat(rig.results(Syscall.EXEC)).hasSize(300).contains(-1L, 0L);
    }

    @Test
    void mutatedDisks() {
        Random random = new Random(3);
        byte[] program = Asm.program("""
                li s0, 0
                1: sys file_info, s0, buffer
                sys open, buffer, 2
                sys read, 3, buffer+64, 8000
                andi t0, s0, 15
                bnez t0, 2f
                sys write, 3, buffer, 8000
                2: sys close, 3
                addi s0, s0, 1
                li t0, 40
                blt s0, t0, 1b
                sys unlink, buffer
                sys open, buffer, 0x200
                sys memory_info, buffer
                """);
        int failedCalls = 0;
        for (int round = 0; round < 40; round++) {
            Rig boot = new Rig(engine).memory(4 << 20).file("test", program);
            // The inode bitmap, the first inodes, the data bitmap, and the first blocks of data, where the root is.
            int[] targets = {1, 2, 2, 2, 3, 4, 5, 1026, 1034, 1035};
            for (int edit = 0; edit < 6; edit++) {
                int block = targets[random.nextInt(targets.length)];
                byte[] bytes = new byte[512];
                boot.image().read(block, bytes, 0, bytes.length);
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
                boot.image().write(block, bytes, 0, bytes.length);
            }
            boot.exec("test");
            failedCalls += Collections.frequency(boot.results(Syscall.WRITE), -1L);
        }
        assertThat(failedCalls).isPositive();
    }
}
