package dakotaraptor.vm.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ClintTest {
    private static final long MTIMECMP = 0x4000;
    private static final long MTIME = 0xbff8;

    private final Wire software = new Wire();
    private final Wire timer = new Wire();
    private long now = 1050;
    private final Clint clint = new Clint(() -> now, software, timer, () -> {});

    @Test
    void theInterruptIsPendingWheneverTheTimeReadsPastTheComparator() {
        clint.write(MTIMECMP, 8, 20);
        assertThat(clint.deadline()).isEqualTo(2000);
        now = 1999;
        assertThat(clint.read(MTIME, 8)).isEqualTo(19);
        assertThat(timer.high).isFalse();
        now = 2000;
        assertThat(clint.read(MTIME, 8)).isEqualTo(20);
        assertThat(timer.high).isTrue();

        clint.write(MTIMECMP, 8, -1);

        assertThat(timer.high).isFalse();
        assertThat(clint.deadline()).isEqualTo(Clint.NEVER);
    }

    @Test
    void registersCanBeWrittenInHalves() {
        clint.write(MTIMECMP, 4, 5);
        assertThat(timer.high).isFalse();
        clint.write(MTIMECMP + 4, 4, 0);
        assertThat(timer.high).isTrue();
        assertThat(clint.read(MTIMECMP, 8)).isEqualTo(5);
    }

    @Test
    void writingTheTimeMovesTheDeadline() {
        clint.write(MTIMECMP, 8, 1000);
        clint.write(MTIME, 8, 990);

        assertThat(clint.time()).isEqualTo(990);
        assertThat(clint.deadline()).isEqualTo(2000);
    }

    @Test
    void deadlinesEndBeforeTheClockCouldOverflow() {
        long year = 365L * 24 * 3600 * Clint.FREQUENCY;
        int years = 0;
        for (clint.write(MTIMECMP, 8, year); clint.deadline() != Clint.NEVER; years++) {
            now = clint.deadline();
            assertThat(now).isPositive();
            clint.write(MTIMECMP, 8, clint.time() + year);
        }
        assertThat(years).isEqualTo(146);
    }

    @Test
    void theSoftwareInterruptFollowsOneBit() {
        clint.write(0, 4, 3);
        assertThat(software.high).isTrue();
        assertThat(clint.read(0, 4)).isEqualTo(1);
        clint.write(0, 4, 2);
        assertThat(software.high).isFalse();
    }
}
