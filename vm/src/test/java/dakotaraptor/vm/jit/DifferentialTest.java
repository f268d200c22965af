package dakotaraptor.vm.jit;

import static dakotaraptor.vm.cpu.Rig.DATA;
import static dakotaraptor.vm.cpu.Rig.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.cpu.Cause;
import dakotaraptor.vm.cpu.Engine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.cpu.Rig;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Device;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs {@link RandomProgram}s on the interpreter and the translator side by side, stopping and interrupting both at
 * random instructions. {@code -Ddakota.seeds=N} runs more of them.
 */
class DifferentialTest {
    private static final long INSTRUCTIONS = 150_000;
    private static final long DEVICE = 0x1000_0000;
    private static final long WINDOW = 0x10_0000;
    private static final int[] CSRS = {
        Csr.MSTATUS, Csr.MEPC, Csr.MCAUSE, Csr.MTVAL, Csr.MINSTRET, Csr.FCSR, Csr.SSCRATCH
    };

    static LongStream seeds() {
        return LongStream.range(0, Integer.getInteger("dakota.seeds", 40));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theEnginesAgree(long seed) {
        String source = RandomProgram.generate(seed);
        int threshold = new int[] {0, 2, 5, 20, 50}[(int) (seed % 5)];
        boolean inBackground = threshold == 50;
        Rig expected = prepare(Engine.INTERPRETER, source, seed);
        Rig actual = prepare(
                new Translator(threshold, inBackground, seed % 2 == 0 ? RawMemory.best() : RawMemory.CHECKED),
                source,
                seed);
        Random random = new Random(seed);
        for (long limit = 0; limit < INSTRUCTIONS; limit += 1 + random.nextInt(3000)) {
            boolean interrupt = random.nextBoolean();
            for (Rig rig : new Rig[] {expected, actual}) {
                rig.hart.run(limit);
                rig.hart.setInterruptLine(Cause.MACHINE_TIMER, interrupt);
            }
            assertThat(state(actual.hart)).as("after %d instructions", limit).isEqualTo(state(expected.hart));
        }
        assertThat(Arrays.mismatch(actual.ram.words(), expected.ram.words()))
                .as("the first word that differs")
                .isEqualTo(-1);
        assertThat(expected.hart.stuck()).isNull();
        assertThat(inBackground || actual.hart.statistics().translations() > 0).isTrue();
    }

    private static long[] state(Hart hart) {
        LongStream.Builder state = LongStream.builder()
                .add(hart.pc())
                .add(hart.executed())
                .add(hart.privilege().level());
        IntStream.range(0, Reg.COUNT).forEach(n -> state.add(hart.register(n)).add(hart.floatRegister(n)));
        IntStream.of(CSRS).forEach(number -> state.add(hart.csr(number)));
        return state.build().toArray();
    }

    private static Rig prepare(Engine engine, String source, long seed) {
        Rig rig = new Rig(engine);
        Hart hart = rig.hart;
        Random random = new Random(seed);
        byte[] noise = new byte[(int) (8 * PAGE)];
        random.nextBytes(noise);
        rig.ram.write(DATA, noise, 0, noise.length);
        rig.load(source, Rig.CODE);
        rig.load(RandomProgram.HANDLER, Rig.HANDLER);
        rig.bus.map(DEVICE, PAGE, new Device() {
            @Override
            public long read(long offset, int size) {
                return hart.executed();
            }

            @Override
            public void write(long offset, int size, long value) {
                hart.setInterruptLine(Cause.MACHINE_TIMER, (value & 1) != 0);
            }
        });

        // s0 is in the middle of a page, s1 near a frame that is not adjacent, and s2 near a page that may refuse.
        long satp = rig.enterSpace(1);
        rig.map(satp, WINDOW, DATA + 3 * PAGE, Rig.R | Rig.W);
        rig.map(satp, WINDOW + PAGE, DATA, Rig.R | Rig.W);
        rig.map(satp, WINDOW + 2 * PAGE, DATA + 5 * PAGE, random.nextBoolean() ? Rig.R : Rig.R | Rig.W | Rig.U);
        rig.map(satp, DEVICE, DEVICE, Rig.R | Rig.W);
        rig.set("s0", WINDOW + PAGE / 2);
        rig.set("s1", WINDOW + PAGE + 16);
        rig.set("s2", WINDOW + 2 * PAGE - 40);

        long first =
                rig.load("auipc t4, 0; add a0, a0, t4; ret", DATA + 8 * PAGE).origin();
        long second = rig.load("xori a0, a0, 99; addi a1, a1, 1; ret", DATA + 9 * PAGE)
                .origin();
        rig.set("s3", -PAGE);
        rig.set("s4", rig.map(satp, -PAGE, first, Rig.X));
        rig.set("s5", Rig.entry(first, 0) ^ Rig.entry(second, 0));
        rig.set("s6", DEVICE);
        rig.set("sp", DATA + 32 * PAGE + random.nextInt(16) * 16);
        for (int n = Reg.A0; n <= Reg.A7; n++) {
            hart.setRegister(n, random.nextLong());
            hart.setFloatRegister(n - Reg.A0, Double.doubleToRawLongBits(random.nextGaussian()));
        }
        hart.setCsr(Csr.MCOUNTEREN, -1);
        hart.setCsr(Csr.MIE, 1 << Cause.MACHINE_TIMER);
        hart.setCsr(Csr.MSTATUS, 1 << 13);
        hart.setPrivilege(Privilege.SUPERVISOR);
        return rig;
    }
}
