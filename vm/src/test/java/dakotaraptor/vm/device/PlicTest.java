package dakotaraptor.vm.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PlicTest {
    private static final long PENDING = 0x1000;
    private static final long ENABLE = 0x2080;
    private static final long THRESHOLD = 0x20_1000;
    private static final long CLAIM = 0x20_1004;

    private final Wire machine = new Wire();
    private final Wire supervisor = new Wire();
    private final Plic plic = new Plic(machine, supervisor);

    @BeforeEach
    void raiseSourceTen() {
        plic.write(4 * 10, 4, 2);
        plic.write(ENABLE, 4, -1);
        plic.line(10).set(true);
    }

    @Test
    void everyWriteIsActedOnAtOnce() {
        assertThat(supervisor.high).isTrue();
        assertThat(machine.high).isFalse();
        long[][] silencers = {{4 * 10, 0, 2}, {ENABLE, 0, 1 << 10}, {THRESHOLD, 2, 1}};
        for (long[] silencer : silencers) {
            plic.write(silencer[0], 4, silencer[1]);
            assertThat(supervisor.high).isFalse();
            plic.write(silencer[0], 4, silencer[2]);
            assertThat(supervisor.high).isTrue();
        }
    }

    @Test
    void aDeviceThatIsNeverAcknowledgedInterruptsOnceForEachRequest() {
        assertThat(plic.read(CLAIM, 4)).isEqualTo(10);
        assertThat(supervisor.high).isFalse();
        assertThat(plic.read(PENDING, 4)).isZero();
        plic.write(CLAIM, 4, 10);
        assertThat(supervisor.high).isFalse();

        plic.line(10).set(true);

        assertThat(supervisor.high).isTrue();
        assertThat(plic.read(PENDING, 4)).isEqualTo(1 << 10);
    }

    @Test
    void aRequestMadeWhileClaimedWaitsForTheCompletionUnlessItIsWithdrawn() {
        plic.read(CLAIM, 4);
        plic.line(10).set(true);
        assertThat(plic.read(CLAIM, 4)).isZero();
        plic.write(CLAIM, 4, 10);
        assertThat(plic.read(CLAIM, 4)).isEqualTo(10);

        plic.line(10).set(true);
        plic.line(10).set(false);
        plic.write(CLAIM, 4, 10);

        assertThat(supervisor.high).isFalse();
    }

    @Test
    void theCompletionOfADisabledSourceIsIgnored() {
        plic.read(CLAIM, 4);
        plic.line(10).set(true);
        plic.write(ENABLE, 4, 0);
        plic.write(CLAIM, 4, 10);
        plic.write(ENABLE, 4, -1);
        assertThat(supervisor.high).isFalse();

        plic.write(CLAIM, 4, 10);

        assertThat(supervisor.high).isTrue();
    }

    @Test
    void claimsGoByPriorityAndThenByNumber() {
        plic.write(ENABLE + 4, 4, -1);
        plic.write(4 * 3, 4, 2);
        plic.write(4 * 40, 4, 7);
        plic.line(3).set(true);
        plic.line(40).set(true);

        assertThat(new long[] {plic.read(CLAIM, 4), plic.read(CLAIM, 4), plic.read(CLAIM, 4)})
                .containsExactly(40, 3, 10);
    }

    @Test
    void sourceZeroAndAbsentContextsReadAsZero() {
        for (long offset : new long[] {0, 4 * 64, 0x2100, 0x20_2000, 0x20_2004}) {
            plic.write(offset, 4, 1);
            assertThat(plic.read(offset, 4)).isZero();
        }
        assertThat(plic.read(ENABLE, 4)).isEqualTo(0xffff_fffeL);
    }
}
