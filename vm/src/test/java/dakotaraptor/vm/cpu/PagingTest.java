package dakotaraptor.vm.cpu;

import static dakotaraptor.vm.cpu.Privilege.MACHINE;
import static dakotaraptor.vm.cpu.Privilege.SUPERVISOR;
import static dakotaraptor.vm.cpu.Privilege.USER;
import static dakotaraptor.vm.cpu.Rig.A;
import static dakotaraptor.vm.cpu.Rig.D;
import static dakotaraptor.vm.cpu.Rig.DATA;
import static dakotaraptor.vm.cpu.Rig.PAGE;
import static dakotaraptor.vm.cpu.Rig.R;
import static dakotaraptor.vm.cpu.Rig.U;
import static dakotaraptor.vm.cpu.Rig.W;
import static dakotaraptor.vm.cpu.Rig.X;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.memory.Ram;
import org.junit.jupiter.api.Test;

/** Sv39, the TLB and physical memory protection. {@code s0} points at {@link #HERE}. */
class PagingTest extends OnBothEngines {
    private static final long HERE = 0x40_5000;
    private static final long SUPERPAGE = 0x40_0000;
    private static final String LOAD = "li t6, 9; 1: ld a0, 0(s0); addi t6, t6, -1; bnez t6, 1b\n";

    private final long satp = rig.enterSpace(1);

    PagingTest() {
        rig.set("s0", HERE);
        rig.ram.storeWord(DATA, 100);
        rig.ram.storeWord(DATA + PAGE, 200);
    }

    @Test
    void anAccessMayStraddleFramesThatAreNotAdjacent() {
        rig.map(satp, HERE - PAGE, DATA + 5 * PAGE, R | W);
        rig.map(satp, HERE, DATA + 2 * PAGE, R | W);
        rig.set("s1", 0x0807_0605_0403_0201L);
        assertThat(rig.evaluate(SUPERVISOR, "sd s1, -3(s0); ld a0, -3(s0)")).isEqualTo(rig.get("s1"));
        assertThat(rig.ram.load(DATA + 6 * PAGE - 3, 8)).isEqualTo(0x03_0201);
        assertThat(rig.ram.load(DATA + 2 * PAGE, 8)).isEqualTo(0x08_0706_0504L);
    }

    @Test
    void aStraddlingStoreThatFaultsStoresNothingAndNamesTheFailingPage() {
        rig.map(satp, HERE - PAGE, DATA, R | W);
        rig.map(satp, HERE, DATA + PAGE, R);
        rig.run(SUPERVISOR, "li t0, -1; sd t0, -4(s0)");
        rig.assertTrap(Cause.STORE_PAGE_FAULT, HERE);
        assertThat(rig.ram.loadWord(DATA + PAGE - 8)).isZero();
        rig.set("s0", HERE + PAGE);
        rig.run(SUPERVISOR, "lw a0, -1(s0)");
        rig.assertTrap(Cause.LOAD_PAGE_FAULT, HERE + PAGE);
    }

    @Test
    void anInstructionMayStraddlePages() {
        rig.load("li a0, 77; ebreak", DATA + PAGE - 2);
        rig.ram.copy(DATA + PAGE, DATA + 3 * PAGE, 8);
        rig.ram.zero(DATA + PAGE, 8);
        rig.map(satp, HERE - PAGE, DATA, X);
        rig.runAt(SUPERVISOR, HERE - 2);
        rig.assertTrap(Cause.FETCH_PAGE_FAULT, HERE);
        assertThat(hart.csr(Csr.MEPC)).isEqualTo(HERE - 2);
        rig.map(satp, HERE, DATA + 3 * PAGE, X);
        rig.runAt(SUPERVISOR, HERE - 2);
        assertThat(rig.get("a0")).isEqualTo(77);
    }

    @Test
    void hardwareSetsAccessedAndDirtyOnlyAfterEveryCheck() {
        long readOnly = rig.map(satp, HERE, DATA, R);
        rig.run(SUPERVISOR, "sd zero, 0(s0)");
        assertThat(rig.ram.loadWord(readOnly) & (A | D)).isZero();
        long entry = rig.map(satp, HERE, DATA, R | W);
        rig.evaluate(SUPERVISOR, LOAD);
        assertThat(rig.ram.loadWord(entry) & (A | D)).isEqualTo(A);
        rig.evaluate(SUPERVISOR, "sd zero, 0(s0)");
        assertThat(rig.ram.loadWord(entry) & (A | D)).isEqualTo(A | D);
    }

    @Test
    void malformedEntriesAndAddressesFault() {
        for (long entry : new long[] {0, Rig.entry(DATA, W), Rig.entry(DATA, 0), Rig.entry(DATA, R) | 1L << 60}) {
            rig.ram.storeWord(rig.map(satp, HERE, DATA, R), entry);
            assertLoadFaults(SUPERVISOR, "");
        }
        rig.map(satp, HERE, DATA, R, 1);
        assertLoadFaults(SUPERVISOR, "");
        rig.set("s0", DATA | 1L << 39);
        assertLoadFaults(SUPERVISOR, "");
    }

    @Test
    void sumTakesEffectAtOnceAndNeverAllowsFetches() {
        rig.map(satp, HERE, DATA, R | X | U);
        rig.set("s1", Status.SUM);
        assertLoadFaults(SUPERVISOR, "csrs sstatus, s1;" + LOAD + "csrc sstatus, s1;");
        assertThat(rig.get("a0")).isEqualTo(100);
        rig.run(SUPERVISOR, "csrs sstatus, s1;" + LOAD + "jr s0");
        rig.assertTrap(Cause.FETCH_PAGE_FAULT, HERE);
    }

    @Test
    void mxrTakesEffectAtOnce() {
        rig.map(satp, HERE, DATA, X);
        rig.set("s1", Status.MXR);
        assertLoadFaults(SUPERVISOR, "csrs sstatus, s1;" + LOAD + "csrc sstatus, s1;");
        assertThat(rig.get("a0")).isEqualTo(100);
    }

    @Test
    void mprvLendsThePreviousPrivilegeToLoadsOnly() {
        rig.map(satp, HERE, DATA, R);
        rig.set("s1", Status.MPRV | 1 << Status.MPP_SHIFT);
        rig.set("s2", Status.MPP);
        assertLoadFaults(MACHINE, "csrw mstatus, s1;" + LOAD + "csrc mstatus, s2;");
        assertThat(rig.get("a0")).isEqualTo(100);
    }

    @Test
    void userModeCannotUseWhatTheSupervisorLeftInTheTlb() {
        rig.map(satp, HERE, DATA, R);
        rig.map(satp, PAGE, Rig.CODE, X | U);
        rig.evaluate(SUPERVISOR, LOAD);
        rig.runAt(USER, PAGE);
        rig.assertTrap(Cause.LOAD_PAGE_FAULT, HERE);
    }

    @Test
    void flushingOneAddressDropsItsWholeSuperpage() {
        rig.ram.storeWord(Ram.BASE + 0x20_0000 + (DATA - Ram.BASE), 300);
        rig.map(satp, SUPERPAGE, Ram.BASE, R, 1);
        rig.set("s0", SUPERPAGE + (DATA - Ram.BASE));
        rig.set("s1", HERE);
        assertThat(rig.evaluate(SUPERVISOR, LOAD)).isEqualTo(100);
        rig.map(satp, SUPERPAGE, Ram.BASE + 0x20_0000, R, 1);
        assertThat(rig.evaluate(SUPERVISOR, "sfence.vma s1;" + LOAD)).isEqualTo(300);
    }

    @Test
    void flushingByAsidUsesTheOperandAndSparesOthers() {
        long other = rig.newSpace(0xabcd);
        rig.set("s1", satp);
        rig.set("s2", other);
        rig.set("s3", 0xabcd);
        String both = "csrw satp, s2; ld a1, 0(s0); csrw satp, s1; ld a0, 0(s0)";
        for (String flush : new String[] {"sfence.vma zero, s3;", "sfence.vma s0, s3;"}) {
            rig.map(satp, HERE, DATA, R);
            rig.map(other, HERE, DATA, R);
            rig.evaluate(SUPERVISOR, "sfence.vma;" + both);
            rig.map(satp, HERE, DATA + PAGE, R);
            rig.map(other, HERE, DATA + PAGE, R);
            assertThat(rig.evaluate(SUPERVISOR, flush + both)).isEqualTo(100);
            assertThat(rig.get("a1")).isEqualTo(200);
        }
    }

    @Test
    void switchingAmongHundredsOfSpacesMissesNothingAndMixesNothing() {
        long[] spaces = new long[200];
        for (int i = 0; i < spaces.length; i++) {
            spaces[i] = rig.newSpace(i + 2);
            rig.map(spaces[i], HERE, DATA + i % 2 * PAGE, R);
        }
        rig.load("ld a0, 0(s0); ebreak", Rig.CODE);
        long misses = 0;
        for (int round = 0; round < 2; round++) {
            misses = hart.statistics().tlbMisses();
            for (int i = 0; i < spaces.length; i++) {
                hart.setCsr(Csr.SATP, spaces[i]);
                rig.runAt(SUPERVISOR, Rig.CODE);
                assertThat(rig.get("a0")).isEqualTo(100 + i % 2 * 100);
            }
        }
        assertThat(hart.statistics().tlbMisses()).isEqualTo(misses);
    }

    @Test
    void theTlbGrowsToHoldTheWorkingSet() {
        rig.evaluate(SUPERVISOR, """
                li s1, 50; lui s2, 1
                1: li s0, 0x80100000; li t0, 700
                2: ld a0, 0(s0); add s0, s0, s2; addi t0, t0, -1; bnez t0, 2b
                addi s1, s1, -1; bnez s1, 1b
                """);
        assertThat(hart.statistics().tlbMisses()).isLessThan(3 * 700);
    }

    @Test
    void pmpGuardsPartOfAPageAndBindsMachineModeOnlyWhenLocked() {
        rig.set("s0", DATA);
        rig.evaluate(SUPERVISOR, LOAD);
        hart.setCsr(Csr.PMPADDR0, (DATA + 8) >> 2);
        hart.setCsr(Csr.PMPCFG0, 0x10);
        rig.run(SUPERVISOR, LOAD + "lw a1, 8(s0)");
        rig.assertTrap(Cause.LOAD_ACCESS_FAULT, DATA + 8);
        rig.evaluate(MACHINE, "lw a1, 8(s0)");
        rig.run(MACHINE, "li t0, 0x91; csrw pmpcfg0, t0; csrw pmpcfg0, zero; lw a1, 8(s0); sw a1, 8(s0)");
        rig.assertTrap(Cause.STORE_ACCESS_FAULT, DATA + 8);
    }

    @Test
    void whatIsNeitherRamNorADeviceIsAnAccessFault() {
        rig.map(satp, HERE, Ram.BASE + rig.ram.size(), R | W | X);
        rig.run(SUPERVISOR, "amoor.w a0, a0, (s0)");
        rig.assertTrap(Cause.STORE_ACCESS_FAULT, HERE);
        rig.runAt(SUPERVISOR, HERE);
        rig.assertTrap(Cause.FETCH_ACCESS_FAULT, HERE);
        rig.run(MACHINE, "ld a0, -4(zero)");
        rig.assertTrap(Cause.LOAD_ACCESS_FAULT, -4);
    }

    @Test
    void aDebuggerTranslatesWithoutLeavingATrace() {
        long entry = rig.map(satp, HERE, DATA, X | U);
        hart.setPrivilege(SUPERVISOR);
        assertThat(hart.debugTranslate(HERE + 5)).isEqualTo(DATA + 5);
        assertThat(hart.debugTranslate(HERE + PAGE)).isEqualTo(-1);
        assertThat(rig.ram.loadWord(entry) & A).isZero();
    }

    private void assertLoadFaults(Privilege privilege, String before) {
        long address = rig.run(privilege, before + "last: ld a1, 0(s0)").address("last");
        rig.assertTrap(Cause.LOAD_PAGE_FAULT, rig.get("s0"));
        assertThat(hart.csr(Csr.MEPC)).isEqualTo(address);
    }
}
