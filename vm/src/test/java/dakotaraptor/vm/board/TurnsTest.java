package dakotaraptor.vm.board;

import static dakotaraptor.vm.board.Guests.board;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.firmware.BootException;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.jit.Translator;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How several harts in machine mode share the one host thread. */
@Timeout(60)
class TurnsTest {
    private static final long DATA = 0x8010_0000L;
    private static final String START = "li s0, 0x80100000\n";

    /** Hart 0 counts a million down, sets the word at s0 to 0, and stores the count of instructions so far. */
    private static final String WORKER = START + """
                bnez a0, other
                li t0, 1
                sw t0, 0(s0)
                sw t0, 4(s0)
                li t0, 1000000
            1:  addi t0, t0, -1
                bnez t0, 1b
                sw zero, 0(s0)
            2:  j 2b
            other:
                lw t0, 4(s0)
                beqz t0, other
                li t1, 1
            """;

    /** Under a lock, each mixes its ID into a hash, then sleeps on its timer or interrupts its neighbour. */
    private static final String BUSY = START + """
                li s1, 0x2000000
                li s2, 0x200bff8
                slli t0, a0, 3
                li s3, 0x2004000
                add s3, s3, t0
                li t0, 0x88
                csrw mie, t0
                li s4, 400
            again:
                li t1, 1
            1:  amoswap.w t0, t1, (s0)
                bnez t0, 1b
                ld t0, 8(s0)
                li t1, 31
                mul t0, t0, t1
                add t0, t0, a0
                sd t0, 8(s0)
                andi t2, t0, 0x3ff
            2:  addi t2, t2, -1
                bgez t2, 2b
                sw zero, 0(s0)
                andi t1, t0, 12
                add t1, t1, s1
                sw t0, 0(t1)
                ld t1, 0(s2)
                andi t0, t0, 0xff
                add t1, t1, t0
                sd t1, 0(s3)
                wfi
                addi s4, s4, -1
                bnez s4, again
            """;

    @Test
    void aHartInWfiCostsNothing() throws BootException {
        Machine machine = Guests.firmware(board().harts(8, 0), WORKER.replace("2:  j 2b", "j shutdown") + "wfi\n");

        machine.run();

        assertThat(machine.hart().executed()).isLessThan(2_010_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1: amoswap.w.aq t0, t1, (s0); bnez t0, 1b",
                "1: lw t0, 0(s0); fence; div t2, t2, zero; bnez t0, 1b",
                "1: lr.w t0, (s0); bnez t0, 1b; sc.w t0, t1, (s0); bnez t0, 1b",
                "1: lw t0, 0(s0); sd t0, 64(s0); ld t0, 64(s0); bnez t0, 1b"
            })
    void aHartThatSpinsGivesWayAndGoesOnWhenItsWordChanges(String spin) throws BootException {
        Machine machine = Guests.firmware(board().harts(3, 0), WORKER + spin + "\n");

        machine.run();

        assertThat(machine.hart().executed()).isBetween(2_000_000L, 2_030_000L);
    }

    @Test
    void anInterruptEndsTheRestOfAHartThatSpins() throws BootException {
        Machine machine = Guests.firmware(board().harts(2, 0), """
                    bnez a0, other
                    li t0, 10000
                1:  addi t0, t0, -1
                    bnez t0, 1b
                    li t0, 0x2000004
                    li t1, 1
                    sw t1, 0(t0)
                2:  addi t0, t0, 1
                    j 2b
                other:
                    la t0, shutdown
                    csrw mtvec, t0
                    csrsi mie, 8
                    csrsi mstatus, 8
                3:  j 3b
                """);

        machine.run();

        assertThat(machine.hart().executed()).isLessThan(25_000);
    }

    @Test
    void timePassesWhileEveryHartSpins() throws BootException {
        Machine machine = Guests.firmware(board().harts(3, 0), """
                    la t0, shutdown
                    csrw mtvec, t0
                    li t0, 0x2004010
                    li t1, 100000
                    sd t1, 0(t0)
                    li t0, 0x80
                    csrw mie, t0
                    csrsi mstatus, 8
                1:  j 1b
                """);

        machine.run();

        assertThat(machine.hart().csr(Csr.MHARTID)).isEqualTo(2);
        assertThat(machine.nanos()).isBetween(10_000_000L, 10_200_000L);
    }

    @Test
    void aShortRaceLongAfterTheStartShowsUnderMostSeeds() throws BootException {
        String race = START + """
                    bnez a0, 2f
                    li t0, 500000
                1:  addi t0, t0, -1
                    bnez t0, 1b
                    sw s0, 8(s0)
                2:  lw t0, 8(s0)
                    beqz t0, 2b
                    li t1, 20
                3:  ld t0, 0(s0)
                    addi t0, t0, 1
                    sd t0, 0(s0)
                    addi t1, t1, -1
                    bnez t1, 3b
                    addi t2, s0, 16
                    amoswap.w t0, s0, (t2)
                    bnez t0, shutdown
                    wfi
                """;
        int lost = 0;
        for (int seed = 0; seed < 10; seed++) {
            Machine machine = Guests.firmware(board().harts(2, seed), race);
            machine.run();
            lost += machine.ram().loadWord(DATA) < 40 ? 1 : 0;
        }

        assertThat(lost).isGreaterThan(7);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 1, 2})
    void neitherTheEngineNorWhereTheHostStopsAndLooksChangesARun(long seed) throws BootException {
        Machine whole = Guests.firmware(board().harts(4, seed).engine(EngineKind.INTERPRETER), BUSY);
        whole.run();
        Machine otherSeed = Guests.firmware(board().harts(4, seed + 1), BUSY);
        otherSeed.run();

        Machine pieces = Guests.firmware(board().harts(4, seed), BUSY);
        pieces.hart().useEngine(Translator.eager(20));
        Random random = new Random(seed);
        while (pieces.runUntil(pieces.hart().executed() + random.nextInt(100)) == null) {
            state(pieces);
        }

        assertThat(state(pieces)).isEqualTo(state(whole)).isNotEqualTo(state(otherSeed));
    }

    @Test
    void aStuckHartIsNamed() throws BootException {
        Machine machine = Guests.firmware(board().harts(2, 0), "1: beqz a0, 1b\n .word 0\n");

        assertThat(machine.run().toString()).contains("hart 1 is stuck", "illegal instruction");
    }

    private static List<Long> state(Machine machine) {
        List<Long> state =
                new ArrayList<>(List.of(machine.nanos(), machine.ram().loadWord(DATA + 8)));
        for (int id = 0; id < machine.harts().count(); id++) {
            machine.harts().visit(id, hart -> state.addAll(List.of(hart.csr(Csr.MINSTRET), hart.register(Reg.S4))));
        }
        return state;
    }
}
