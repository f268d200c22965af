package dakotaraptor.vm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What harts that take turns in one core keep to themselves, and what they share. */
class HartsTest extends OnBothEngines {
    private static final long OTHER_CODE = Rig.CODE + Rig.PAGE;

    private final Harts harts = rig.harts;

    @Test
    void noRegisterOfOneHartShowsInAnother() {
        harts.select(1);
        List<Long> untouched = state();

        harts.select(0);
        for (int number = Csr.COUNT - 1; number >= 0; number--) {
            hart.setCsr(number, number == Csr.SATP ? 8L << 60 : -3);
        }
        for (int number = 0; number < Reg.COUNT; number++) {
            hart.setRegister(number, -1);
            hart.setFloatRegister(number, -1);
        }
        hart.setInterruptLine(Cause.MACHINE_TIMER, true);
        hart.setPrivilege(Privilege.USER);
        hart.setPc(2);
        List<Long> changed = state();

        harts.select(1);
        assertThat(state()).isEqualTo(untouched);
        harts.select(0);
        assertThat(state()).isEqualTo(changed);
    }

    @Test
    void eachHasItsIdAndCountsOnlyItsOwnInstructions() {
        rig.load("csrr a0, mhartid; 1: csrr a1, minstret; csrr a2, mcycle; j 1b", Rig.CODE);
        for (int turn = 0; turn < 20; turn++) {
            harts.select(turn % 2);
            hart.run(hart.executed() + 3 + 3 * (turn % 2));
        }

        assertThat(new long[] {rig.get("a0"), rig.get("a1"), rig.get("a2")}).containsExactly(1, 58, 59);
        harts.select(0);
        assertThat(new long[] {rig.get("a0"), rig.get("a1"), rig.get("a2")}).containsExactly(0, 28, 29);
        assertThat(hart.executed()).isEqualTo(90);
    }

    @Test
    void onlyAStoreToTheReservedBytesCancelsAnotherHartsReservation() {
        assertThat(scAfter("sw zero, 8(s0)")).as("the same value").isEqualTo(1);
        assertThat(scAfter("sb zero, 11(s0)")).isEqualTo(1);
        assertThat(scAfter("sd zero, 1(s0)")).isEqualTo(1);
        assertThat(scAfter("addi t0, s0, 8; amoor.w zero, zero, (t0)")).isEqualTo(1);
        assertThat(scAfter("sw zero, 4(s0); sw zero, 8(s0)")).isEqualTo(1);
        assertThat(scAfter("sd zero, 0(s0); sw zero, 12(s0); lw t0, 8(s0)")).isZero();
    }

    /** The other hart has stored often before, so its TLB and its translations would let it go the fast way. */
    private long scAfter(String stores) {
        rig.load("addi t0, s0, 8; lr.w t1, (t0); sc.w a0, t1, (t0); ebreak", Rig.CODE);
        rig.load("1: " + stores + "; addi s1, s1, -1; bnez s1, 1b; ebreak", OTHER_CODE);
        runOther();
        harts.select(0);
        rig.set("s0", Rig.DATA);
        hart.setPc(Rig.CODE);
        hart.run(hart.executed() + 2);
        runOther();
        harts.select(0);
        hart.run(hart.executed() + 1);
        return rig.get("a0");
    }

    @Test
    void aStoreOverCodeIsSeenByEveryHart() {
        rig.load("1: sw s2, 0(s0); addi s1, s1, -1; bnez s1, 1b; ebreak", OTHER_CODE);
        rig.load("li a0, 1; ebreak", Rig.DATA);
        harts.visit(1, other -> rig.set("s2", rig.ram.load(Rig.DATA, 4)));
        runOther();
        harts.select(0);
        for (int i = 0; i < 10; i++) {
            rig.runAt(Privilege.MACHINE, Rig.DATA);
        }

        harts.visit(1, other -> rig.set("s2", rig.get("s2") + (1 << 20)));
        runOther();
        harts.select(0);
        rig.runAt(Privilege.MACHINE, Rig.DATA);

        assertThat(rig.get("a0")).isEqualTo(2);
    }

    @Test
    void eachHasItsOwnTlb() {
        long satp = rig.newSpace(0);
        rig.ram.storeWord(Rig.DATA + Rig.PAGE, 7);
        rig.map(satp, 0x1000, Rig.DATA, Rig.R);
        String read = "li t0, 0x1000; ld a0, 0(t0)";
        for (int id = 0; id < 2; id++) {
            harts.select(id);
            hart.setCsr(Csr.SATP, satp);
            assertThat(rig.evaluate(Privilege.SUPERVISOR, read)).isZero();
        }

        rig.map(satp, 0x1000, Rig.DATA + Rig.PAGE, Rig.R);
        hart.flushTlb();

        assertThat(rig.evaluate(Privilege.SUPERVISOR, read)).isEqualTo(7);
        harts.select(0);
        assertThat(rig.evaluate(Privilege.SUPERVISOR, read)).as("not fenced").isZero();
    }

    private void runOther() {
        harts.select(1);
        rig.set("s0", Rig.DATA);
        rig.set("s1", 20);
        rig.runAt(Privilege.MACHINE, OTHER_CODE);
    }

    private List<Long> state() {
        List<Long> values =
                new ArrayList<>(List.of(hart.pc(), (long) hart.privilege().ordinal()));
        for (int number = 0; number < Reg.COUNT; number++) {
            values.add(hart.register(number));
            values.add(hart.floatRegister(number));
        }
        for (int number = 0; number < Csr.COUNT; number++) {
            values.add(hart.csr(number));
        }
        return values;
    }
}
