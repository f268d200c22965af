package dakotaraptor.vm.board;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RealClockTest {
    private static final long MINUTE = 60_000_000_000L;

    private long host = 12_345;

    @Test
    void aSlowHostLosesNoTime() {
        RealClock clock = new RealClock(() -> host, () -> false);
        host += MINUTE;

        assertThat(clock.nanos()).isEqualTo(MINUTE);
    }

    @Test
    void aBreakpointInAJavaDebuggerTakesNoTime() {
        RealClock clock = new RealClock(() -> host, () -> true);
        host += 1000;
        assertThat(clock.nanos()).isEqualTo(1000);
        host += MINUTE;
        assertThat(clock.nanos()).isEqualTo(1000);
        host += 1000;
        assertThat(clock.nanos()).isEqualTo(2000);
    }

    @Test
    void pausesTakeNoTimeEvenOneInsideAnother() {
        RealClock clock = new RealClock(() -> host, () -> false);
        host += 1000;
        clock.excluding(() -> {
            clock.excluding(() -> host += MINUTE);
            host += MINUTE;
            assertThat(clock.nanos()).isEqualTo(1000);
        });
        host += 1000;

        assertThat(clock.nanos()).isEqualTo(2000);
    }
}
