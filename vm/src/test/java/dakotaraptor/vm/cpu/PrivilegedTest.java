package dakotaraptor.vm.cpu;

import static dakotaraptor.vm.cpu.Privilege.MACHINE;
import static dakotaraptor.vm.cpu.Privilege.SUPERVISOR;
import static dakotaraptor.vm.cpu.Privilege.USER;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Program;
import dakotaraptor.vm.memory.Device;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Traps, interrupts, CSRs, gates and probes. */
class PrivilegedTest extends OnBothEngines {
    @Test
    void aCallTrapsWithTheCauseOfItsMode() {
        for (Privilege privilege : Privilege.values()) {
            rig.run(privilege, "nop; ecall");
            rig.assertTrap(Cause.USER_CALL + privilege.level(), 0);
            assertThat(hart.csr(Csr.MEPC)).isEqualTo(Rig.CODE + 4);
            assertThat(hart.csr(Csr.MSTATUS) >> Status.MPP_SHIFT & 3).isEqualTo(privilege.level());
        }
    }

    @Test
    void aDelegatedTrapGoesToSupervisorModeAndComesBack() {
        hart.setCsr(Csr.MEDELEG, 1 << Cause.USER_CALL);
        hart.setCsr(Csr.SSTATUS, Status.SIE);
        hart.setCsr(
                Csr.STVEC,
                rig.load(
                                "csrr a0, scause; csrr a1, sstatus; csrr t0, sepc; addi t0, t0, 4; csrw sepc, t0; sret",
                                Rig.DATA)
                        .origin());
        assertThat(rig.evaluate(USER, "ecall")).isEqualTo(Cause.USER_CALL);
        assertThat(rig.get("a1") & (Status.SIE | Status.SPIE | Status.SPP)).isEqualTo(Status.SPIE);
        assertThat(hart.csr(Csr.MSTATUS) & (Status.SIE | Status.MPP)).isEqualTo(Status.SIE);
    }

    @Test
    void machineModeKeepsItsOwnTraps() {
        hart.setCsr(Csr.MEDELEG, -1);
        rig.run(MACHINE, ".word 0xffffffff");
        rig.assertTrap(Cause.ILLEGAL_INSTRUCTION, 0xffff_ffffL);
    }

    @Test
    void theMostUrgentInterruptGoesToItsOwnVector() {
        rig.load(".zero 44; li a0, 11; csrw mie, zero; wfi", Rig.DATA);
        hart.setCsr(Csr.MTVEC, Rig.DATA | 1);
        hart.setInterruptLine(Cause.MACHINE_TIMER, true);
        hart.setInterruptLine(Cause.MACHINE_EXTERNAL, true);
        rig.run(MACHINE, "li t0, -1; csrw mie, t0; nop; csrsi mstatus, 8; nop");
        assertThat(rig.cause()).isEqualTo(Cause.INTERRUPT | Cause.MACHINE_EXTERNAL);
        assertThat(rig.get("a0")).isEqualTo(11);
        assertThat(hart.csr(Csr.MEPC)).isEqualTo(Rig.CODE + 16);
    }

    @Test
    void aDeviceSeesAnExactCountAndItsInterruptComesBeforeTheNextInstruction() {
        rig.bus.map(0x1000, 8, new Device() {
            @Override
            public long read(long offset, int size) {
                return hart.executed();
            }

            @Override
            public void write(long offset, int size, long value) {
                hart.setInterruptLine(Cause.MACHINE_SOFTWARE, true);
            }
        });
        hart.setCsr(Csr.MIE, -1);
        Program program = rig.run(
                USER, "lui s0, 1; li t0, 500; 1: addi t0, t0, -1; ld a0, 0(s0); bnez t0, 1b; sd t0, 0(s0); next: nop");
        assertThat(rig.get("a0")).isEqualTo(1500);
        assertThat(hart.csr(Csr.MEPC)).isEqualTo(program.address("next"));
    }

    @Test
    void aRunStopsOnTheVeryInstruction() {
        rig.load("1: addi a0, a0, 1; addi a0, a0, 1; addi a0, a0, 1; j 1b", Rig.CODE);
        for (long limit = 1; limit < 20_000; limit += limit / 2 + 1) {
            hart.run(limit);
            assertThat(hart.executed()).isEqualTo(limit);
            assertThat(rig.get("a0")).isEqualTo(limit - limit / 4);
        }
    }

    @Test
    void wfiWakesForAnEnabledInterruptEvenIfItCannotBeTaken() {
        rig.load("wfi; li a0, 1; 1: j 1b", Rig.CODE);
        hart.run(100);
        hart.setInterruptLine(Cause.MACHINE_TIMER, true);
        hart.run(100);
        assertThat(hart.isWaiting()).isTrue();
        assertThat(hart.executed()).isOne();
        hart.setCsr(Csr.MIE, 1 << Cause.MACHINE_TIMER);
        hart.run(100);
        assertThat(rig.get("a0")).isOne();
    }

    @Test
    void aLineIsNotLatchedByChangingOtherBitsOfMip() {
        hart.setInterruptLine(Cause.SUPERVISOR_EXTERNAL, true);
        assertThat(rig.evaluate("csrrsi a0, mip, 2")).isEqualTo(1 << Cause.SUPERVISOR_EXTERNAL);
        hart.setInterruptLine(Cause.SUPERVISOR_EXTERNAL, false);
        assertThat(hart.csr(Csr.MIP)).isEqualTo(2);
    }

    @Test
    void stimecmpRaisesTheTimerOnceMachineModeAllowsIt() {
        assertIllegal(SUPERVISOR, "csrw stimecmp, zero");
        hart.setCsr(Csr.MENVCFG, 1L << 63);
        hart.setCsr(Csr.MCOUNTEREN, 2);
        assertThat(rig.evaluate(SUPERVISOR, "li t0, 1000; csrw stimecmp, t0")).isZero();
        assertThat(hart.timerDeadline()).isEqualTo(1000);
        assertThat(hart.csr(Csr.MIP)).isZero();
        rig.evaluate(SUPERVISOR, "csrw stimecmp, zero");
        assertThat(hart.csr(Csr.MIP)).isEqualTo(1 << Cause.SUPERVISOR_TIMER);
    }

    @Test
    void lesserModesAreRefused() {
        for (String source : List.of("sret", "mret", "wfi", "sfence.vma", "csrr a0, sstatus", "rdtime a0", "gate")) {
            assertIllegal(USER, source);
        }
        for (String source : List.of("mret", "csrr a0, mstatus", "rdcycle a0", "gate")) {
            assertIllegal(SUPERVISOR, source);
        }
        for (String source :
                List.of("csrw mhartid, zero", "csrrs a0, cycle, a0", "csrr a0, 0x7ff", "csrr a0, pmpcfg1")) {
            assertIllegal(MACHINE, source);
        }
    }

    @Test
    void machineModeCanTrapTheSupervisor() {
        rig.evaluate(SUPERVISOR, "sfence.vma; csrr a0, satp");
        hart.setCsr(Csr.MSTATUS, Status.TVM | Status.TW | Status.TSR);
        for (String source : List.of("sfence.vma", "csrr a0, satp", "wfi", "sret")) {
            assertIllegal(SUPERVISOR, source);
        }
    }

    @Test
    void csrsKeepOnlyLegalValues() {
        assertThat(rig.evaluate("li t0, 9 << 60; csrw satp, t0; csrr a0, satp")).isZero();
        assertThat(rig.evaluate("li t0, -1; csrw sepc, t0; csrr a0, sepc")).isEqualTo(-2);
        assertThat(rig.evaluate("li t0, -1; csrw mideleg, t0; csrr a0, mideleg"))
                .isEqualTo(0x222);
        assertThat(rig.evaluate("li t0, -1; csrw sie, t0; csrr a0, mie")).isEqualTo(0x222);
        assertThat(rig.evaluate("li t0, 0x102; csrw stvec, t0; csrr a0, stvec")).isZero();
        assertThat(rig.evaluate("csrw misa, zero; csrr a0, misa")).isEqualTo(0x8000_0000_0014_112dL);
        assertThat(rig.evaluate("csrw mstatus, zero; li t0, 2 << 11; csrw mstatus, t0; csrr a0, mstatus") & Status.MPP)
                .isZero();
        assertThat(rig.evaluate("csrw mstatus, zero; li t0, -1; csrw sstatus, t0; csrr a0, mstatus"))
                .isEqualTo(0x8000_000a_000c_6122L);
    }

    @Test
    void instretCanBeWrittenAndStoppedWhileExecutedGoesOn() {
        assertThat(rig.evaluate("csrwi minstret, 7; nop; nop; csrr a0, minstret"))
                .isEqualTo(9);
        assertThat(rig.evaluate("csrwi mcountinhibit, 4; csrwi minstret, 3; nop; csrr a0, minstret"))
                .isEqualTo(3);
        assertThat(hart.executed()).isEqualTo(14);
    }

    @Test
    void aGateCallsJavaAndCountsAsFifty() {
        List<Long> counts = new ArrayList<>();
        Program program = rig.load("li s0, 9; 1: jal door; addi s0, s0, -1; bnez s0, 1b; ebreak; door: gate", Rig.CODE);
        hart.registerGate(program.address("door"), () -> {
            counts.add(hart.executed());
            rig.set("a0", hart.pc());
            return rig.get("ra");
        });
        rig.runAt(SUPERVISOR, Rig.CODE);
        assertThat(counts).hasSize(9).startsWith(2L, 55L).endsWith(2L + 8 * 53);
        assertThat(rig.get("a0")).isEqualTo(program.address("door"));
        rig.runAt(MACHINE, Rig.CODE);
        assertThat(rig.cause()).isEqualTo(Cause.ILLEGAL_INSTRUCTION);
    }

    @Test
    void aHartThatFaultsAtItsVectorIsStuckAndNamesTheFirstCause() {
        hart.setCsr(Csr.MTVEC, 0x100);
        rig.run(MACHINE, "nop; ld a0, 8(zero)");
        assertThat(hart.stuck()).isEqualTo(new Stuck(Cause.LOAD_ACCESS_FAULT, Rig.CODE + 4, 8));
    }

    @Test
    void aHandlerThatNeverReturnsFromItsInterruptsOrCallsIsNotStuck() {
        for (String trap : List.of("csrsi mstatus, 8", "ecall")) {
            rig.load("addi s0, s0, -1; beqz s0, done; " + trap + "; done: csrw mie, zero; wfi", Rig.HANDLER);
            rig.set("s0", 3000);
            hart.setCsr(Csr.MIE, 1 << Cause.MACHINE_SOFTWARE);
            hart.setInterruptLine(Cause.MACHINE_SOFTWARE, true);
            rig.runAt(MACHINE, Rig.HANDLER);
            assertThat(hart.stuck()).as(trap).isNull();
            assertThat(rig.get("s0")).isZero();
        }
    }

    @Test
    void anInterruptIsNeverBlamedForAStuckHart() {
        hart.setCsr(Csr.MTVEC, 0x100);
        hart.setCsr(Csr.MIE, 1 << Cause.MACHINE_SOFTWARE);
        hart.setInterruptLine(Cause.MACHINE_SOFTWARE, true);
        rig.run(MACHINE, "csrsi mstatus, 8");
        assertThat(hart.stuck()).isEqualTo(new Stuck(Cause.FETCH_ACCESS_FAULT, 0x100, 0x100));
    }

    @Test
    void anScWithoutAReservationStillNeedsThePermissionToStore() {
        rig.map(rig.enterSpace(0), 0x1000, Rig.DATA, Rig.R);
        rig.run(SUPERVISOR, "li t0, 0x1000; sc.w a0, zero, (t0)");
        rig.assertTrap(Cause.STORE_PAGE_FAULT, 0x1000);
        rig.run(MACHINE, "sc.d a0, zero, (zero)");
        rig.assertTrap(Cause.STORE_ACCESS_FAULT, 0);
    }

    @Test
    void aProbeSeesEachInstructionAndAccessAndMayAbandonThem() {
        List<String> seen = new ArrayList<>();
        rig.set("s0", Rig.DATA);
        rig.load("li a0, 1; sw a0, 4(s0); fence; amoadd.d a0, a0, (s0)", Rig.CODE);
        hart.addProbe(new Probe() {
            @Override
            public boolean beforeInstruction(long pc) {
                seen.add("pc " + (pc - Rig.CODE));
                return false;
            }

            @Override
            public boolean beforeAccess(long pc, Access access, long address, int size) {
                seen.add(access + " " + (address & 0xfff) + " " + size);
                if (access == Access.ATOMIC) {
                    hart.endRun();
                }
                return access == Access.ATOMIC;
            }
        });
        hart.run(100);
        assertThat(seen).containsExactly("pc 0", "pc 4", "STORE 4 4", "pc 8", "FENCE 0 0", "pc 12", "ATOMIC 0 8");
        assertThat(hart.executed()).isEqualTo(3);
        assertThat(hart.pc()).isEqualTo(Rig.CODE + 12);
        assertThat(rig.ram.load(Rig.DATA, 4)).isZero();
    }

    private void assertIllegal(Privilege privilege, String source) {
        rig.run(privilege, source);
        assertThat(rig.cause()).as(source).isEqualTo(Cause.ILLEGAL_INSTRUCTION);
        assertThat(hart.csr(Csr.MEPC)).as(source).isEqualTo(Rig.CODE);
    }
}
