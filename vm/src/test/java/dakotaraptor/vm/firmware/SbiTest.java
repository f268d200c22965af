package dakotaraptor.vm.firmware;

import static dakotaraptor.vm.board.Guests.board;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.board.Guests;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.device.FakeLine;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class SbiTest {
    private static final long TIME = 0x5449_4d45;
    private static final long IPI = 0x73_5049;
    private static final long HSM = 0x48_534d;
    private static final long SRST = 0x5352_5354;
    private static final long DBCN = 0x4442_434e;
    private static final long BUFFER = 0x8030_0000L;

    private final FakeLine line = FakeLine.pipe();

    @ParameterizedTest
    @CsvSource({
        "version,                0x10,       0, 0,          0,  0, 0x2000000",
        "probe DBCN,             0x10,       3, 0x4442434e, 0,  0, 1",
        "probe PMU,              0x10,       3, 0x504d55,   0,  0, 0",
        "unknown function,       0x10,       7, 0,          0, -2, 0",
        "unknown extension,      0x1234,     0, 0,          0, -2, 0",
        "legacy keeps a1,        0,          0, -1,         9,  0, 9",
        "getchar with no input,  2,          0, 0,          0, -1, 0",
        "IPI to another hart,    0x735049,   0, 2,          0, -3, 0",
        "fence on every hart,    0x52464e43, 1, 6,         -1,  0, 0",
        "fence on another hart,  0x52464e43, 2, 1,          1, -3, 0",
        "hypervisor fence,       0x52464e43, 3, 1,          0, -2, 0",
        "start this hart,        0x48534d,   0, 0,          0, -6, 0",
        "status of another hart, 0x48534d,   2, 1,          0, -3, 0",
        "reserved suspend,       0x48534d,   3, 1,          0, -3, 0",
        "resume outside RAM,     0x48534d,   3, 0x80000000, 0, -5, 0",
        "reserved reset,         0x53525354, 0, 3,          0, -3, 0",
        "write from outside RAM, 0x4442434e, 0, 1,          0, -3, 0",
        "write too much,         0x4442434e, 0, -1, 0x80000000, -3, 0"
    })
    void answers(String name, long extension, long function, long a0, long a1, long error, long value)
            throws BootException {
        line.end();
        Hart hart = run(call(extension, function, a0, a1)).hart();

        assertThat(new long[] {hart.register(Reg.A0), hart.register(Reg.A1)})
                .as(name)
                .containsExactly(error, value);
    }

    @ParameterizedTest
    @CsvSource({
        "status of a stopped hart, 0x48534d,   2, 2,  0,          0, 1",
        "status of no hart,        0x48534d,   2, 3,  0,         -3, 0",
        "start no hart,            0x48534d,   0, -1, 0x80200000, -3, 0",
        "start outside RAM,        0x48534d,   0, 1,  0x1000,    -5, 0",
        "stop the last hart,       0x48534d,   1, 0,  0,         -1, 0",
        "IPI to stopped harts,     0x735049,   0, 3,  1,          0, 0",
        "IPI past the last hart,   0x735049,   0, 3,  2,         -3, 0",
        "IPI with a base too high, 0x735049,   0, 1,  64,        -3, 0",
        "fence.i on no hart,       0x52464e43, 0, 8,  0,         -3, 0"
    })
    void answersAboutThreeHarts(String name, long extension, long function, long a0, long a1, long error, long value)
            throws BootException {
        Hart hart = run(3, call(extension, function, a0, a1)).hart();

        assertThat(new long[] {hart.register(Reg.A0), hart.register(Reg.A1)})
                .as(name)
                .containsExactly(error, value);
    }

    @Test
    void aLegacyIpiWakesASuspendedHartAndNoOther() throws BootException {
        Machine machine = run(
                2,
                "bnez a0, other\n" + call(HSM, 0, 1, 0x8020_0000L) + "1:" + call(HSM, 2, 1, 0) + """
                    li t0, 4
                    bne a1, t0, 1b
                    li a0, 0x80300000
                    li t0, -2
                    sd t0, 0(a0)
                    li a7, 4
                    ecall
                2:  j 2b
                other:
                    csrsi sie, 2
                """
                        + call(HSM, 3, 0, 0));

        assertThat(machine.hart().csr(Csr.MHARTID)).isEqualTo(1);
        assertThat(machine.hart().csr(Csr.SIP)).isEqualTo(2);
        machine.harts().select(0);
        assertThat(machine.hart().csr(Csr.SIP)).isZero();
    }

    @Test
    void theDebugConsoleReadsAndWritesMemory() throws BootException {
        line.type("hello").end();

        run(call(DBCN, 1, 100, BUFFER) + call(DBCN, 2, '>', 0) + call(DBCN, 0, 4, BUFFER + 1));

        assertThat(line.output()).isEqualTo(">ello");
    }

    @Test
    void settingTheTimerAheadClearsItsInterrupt() throws BootException {
        Hart hart = run(call(TIME, 0, 0, 0) + "csrr s0, sip\n" + call(TIME, 0, -1, 0))
                .hart();

        assertThat(hart.register(Reg.S0)).isEqualTo(0x20);
        assertThat(hart.csr(Csr.SIP)).isZero();
    }

    @Test
    void anIpiIsASoftwareInterrupt() throws BootException {
        Hart hart =
                run(call(IPI, 0, 1, 0) + "csrr s0, sip\n" + call(3, 0, 0, 0)).hart();

        assertThat(hart.register(Reg.S0)).isEqualTo(2);
        assertThat(hart.register(Reg.A0)).as("one was pending").isEqualTo(1);
        assertThat(hart.csr(Csr.SIP)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"4, 0, 5", "5, 0, 5", "6, 0, 5", "7, 0, 5", "4, 1, 13"})
    void aLegacyCallWithABadPointerTrapsAtItsEcall(int extension, int paged, long cause) throws BootException {
        Hart hart = run("""
                        la t0, trapped
                        csrw stvec, t0
                        li t0, 0x80300010
                        li t1, 0x200000cf
                        sd t1, 0(t0)
                        li t0, %d
                        csrw satp, t0
                        li a7, %d
                        li a0, 0x40
                        auipc s0, 0
                        ecall
                    trapped:
                        csrw satp, zero
                    """.formatted(paged * (8L << 60 | 0x80300), extension)).hart();

        assertThat(hart.csr(Csr.SCAUSE)).isEqualTo(cause);
        assertThat(hart.csr(Csr.STVAL)).isEqualTo(0x40);
        assertThat(hart.csr(Csr.SEPC)).isEqualTo(hart.register(Reg.S0) + 4);
        assertThat(hart.register(Reg.A0)).as("left for a second try").isEqualTo(0x40);
    }

    @Test
    void aRetentiveSuspendReturnsAtTheNextInterrupt() throws BootException {
        Hart hart = run("li t0, 0x20\n csrw sie, t0\n" + call(TIME, 0, 9999, 0) + call(HSM, 3, 0, 0) + "csrr s0, time")
                .hart();

        assertThat(hart.register(Reg.S0)).isEqualTo(9999);
        assertThat(hart.register(Reg.A0)).isZero();
    }

    @Test
    void aNonRetentiveSuspendResumesElsewhereWithInterruptsOff() throws BootException {
        Hart hart = run("li t0, 0x20\n csrw sie, t0\n" + call(TIME, 0, 9999, 0) + """
                        csrsi sstatus, 2
                        li a7, 0x48534d
                        li a6, 3
                        li a0, 0x80000000
                        la a1, resumed
                        li a2, 77
                        ecall
                        .word 0
                    resumed:
                    """)
                .hart();

        assertThat(hart.register(Reg.A1)).isEqualTo(77);
        assertThat(hart.csr(Csr.SSTATUS) & 2).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 1"})
    void aShutdownGivesItsReason(int reason, int status) throws BootException {
        Machine machine = Guests.kernel(board(), call(SRST, 0, 0, reason) + ".word 0");

        assertThat(machine.run()).isEqualTo(new Halt.PoweredOff(status));
    }

    private Machine run(String source) throws BootException {
        return run(1, source);
    }

    private Machine run(int harts, String source) throws BootException {
        Machine machine = Guests.kernel(board().harts(harts, 0).serial(line), source);
        assertThat(machine.run()).isEqualTo(new Halt.PoweredOff(0));
        return machine;
    }

    private static String call(long extension, long function, long a0, long a1) {
        return "li a7, %d\n li a6, %d\n li a0, %d\n li a1, %d\n li a2, 0\n ecall\n"
                .formatted(extension, function, a0, a1);
    }
}
