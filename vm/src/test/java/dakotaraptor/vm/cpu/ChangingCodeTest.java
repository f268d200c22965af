package dakotaraptor.vm.cpu;

import static dakotaraptor.vm.cpu.Privilege.SUPERVISOR;
import static dakotaraptor.vm.cpu.Rig.DATA;
import static dakotaraptor.vm.cpu.Rig.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.isa.Csr;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.junit.jupiter.api.Test;

/** Decoded and translated code follows its bytes, however they change. */
class ChangingCodeTest extends OnBothEngines {
    /** Calls {@code s0} often enough to have it translated. */
    private static final String CALL = "li t6, 20; 1: jalr s0; addi t6, t6, -1; bnez t6, 1b\n";

    ChangingCodeTest() {
        rig.load("li a0, 1; ret", DATA);
        rig.load("li a0, 2; ret", DATA + PAGE);
        rig.set("s0", DATA);
        rig.set("s1", bits("li a0, 3"));
    }

    @Test
    void aStoreChangesCodeEvenIfThePageWasWritableBeforeItRan() {
        assertThat(rig.evaluate("sd zero, 64(s0);" + CALL + "sw s1, 0(s0);" + CALL))
                .isEqualTo(3);
    }

    @Test
    void soDoesAStoreFromAnotherAddressSpace() {
        long writer = rig.enterSpace(1);
        rig.evaluate(SUPERVISOR, "sd zero, 64(s0)");
        rig.enterSpace(2);
        assertThat(rig.evaluate(SUPERVISOR, CALL)).isOne();
        hart.setCsr(Csr.SATP, writer);
        assertThat(rig.evaluate(SUPERVISOR, "sw s1, 0(s0);" + CALL)).isEqualTo(3);
    }

    @Test
    void everyWayOfWritingRamChangesCode() {
        assertThat(rig.evaluate(CALL)).isOne();
        rig.ram.copy(DATA + PAGE, DATA, (int) PAGE);
        assertThat(rig.evaluate(CALL)).isEqualTo(2);
        rig.load("li a0, 4", DATA);
        assertThat(rig.evaluate(CALL)).isEqualTo(4);
        rig.ram.store(DATA + 3, 1, 1);
        assertThat(rig.evaluate(CALL)).isEqualTo(20);
        rig.ram.zero(DATA - 8, 10);
        rig.run(Privilege.MACHINE, CALL);
        rig.assertTrap(Cause.ILLEGAL_INSTRUCTION, 0);
    }

    @Test
    void aCalleeMayRewriteWhatItReturnsTo() {
        rig.load("bnez t6, 1f; sw s1, 0(ra); 1: ret", DATA);
        assertThat(rig.evaluate("li t6, 30; 1: addi t6, t6, -1; jalr s0; li a0, 1; bnez t6, 1b"))
                .isEqualTo(3);
    }

    @Test
    void aRemappedAddressRunsItsNewFrame() {
        long satp = rig.enterSpace(0);
        rig.set("s0", PAGE);
        rig.set("s2", rig.map(satp, PAGE, DATA, Rig.X));
        rig.set("s3", Rig.entry(DATA + PAGE, Rig.X));
        assertThat(rig.evaluate(SUPERVISOR, CALL + "mv a1, a0; sd s3, 0(s2); sfence.vma s0;" + CALL))
                .isEqualTo(2);
        assertThat(rig.get("a1")).isOne();
    }

    @Test
    void oneAddressRunsWhatEachSpaceMapsThere() {
        long first = rig.enterSpace(1);
        rig.map(first, PAGE, DATA, Rig.X);
        rig.map(rig.enterSpace(2), PAGE, DATA + PAGE, Rig.X);
        rig.set("s0", PAGE);
        rig.set("s2", first);
        assertThat(rig.evaluate(SUPERVISOR, CALL + "mv a1, a0; csrw satp, s2;" + CALL))
                .isOne();
        assertThat(rig.get("a1")).isEqualTo(2);
    }

    @Test
    void framesWithTheSameBytesKeepTheirOwnGates() {
        for (long frame : new long[] {DATA, DATA + PAGE}) {
            rig.load("gate; ret", frame);
            hart.registerGate(frame, () -> {
                rig.set("a0", frame);
                return rig.get("ra");
            });
        }
        rig.set("s2", DATA + PAGE);
        assertThat(rig.evaluate(SUPERVISOR, CALL + "mv a1, a0; mv s0, s2;" + CALL))
                .isEqualTo(DATA + PAGE);
        assertThat(rig.get("a1")).isEqualTo(DATA);
    }

    @Test
    void oneFrameRunsAtTwoAddresses() {
        long satp = rig.enterSpace(0);
        rig.load("auipc a0, 0; ret", DATA);
        rig.map(satp, -PAGE, DATA, Rig.X);
        assertThat(rig.evaluate(SUPERVISOR, CALL + "mv a1, a0; li s0, -4096;" + CALL))
                .isEqualTo(-PAGE);
        assertThat(rig.get("a1")).isEqualTo(DATA);
    }

    @Test
    void framesThatWereEqualMayDifferWhereNeitherHasRunYet() {
        rig.load("li a0, 5; ret", DATA + 64);
        rig.ram.copy(DATA, DATA + PAGE, (int) PAGE);
        assertThat(call(DATA) + call(DATA + PAGE)).isEqualTo(2);
        rig.load("li a0, 6", DATA + PAGE + 64);
        assertThat(call(DATA + 64)).isEqualTo(5);
        assertThat(call(DATA + PAGE + 64)).isEqualTo(6);
    }

    @Test
    void neitherACopyNorDataBesideTheCodeNorAFenceCostsATranslation() {
        String busy = "li t5, 9; 2:" + CALL + "sd t5, 64(s0); fence.i; sfence.vma; addi t5, t5, -1; bnez t5, 2b";
        rig.ram.copy(DATA, DATA + PAGE, (int) PAGE);
        for (int i = 0; i < 5; i++) {
            rig.evaluate(busy);
        }
        long translations = hart.statistics().translations();
        rig.set("s0", DATA + PAGE);
        assertThat(rig.evaluate(busy)).isOne();
        assertThat(hart.statistics().translations()).isEqualTo(translations);
    }

    private long call(long address) {
        rig.set("s0", address);
        return rig.evaluate(CALL);
    }

    private static int bits(String instruction) {
        return ByteBuffer.wrap(Assembler.assemble(instruction, 0).bytes())
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
    }
}
