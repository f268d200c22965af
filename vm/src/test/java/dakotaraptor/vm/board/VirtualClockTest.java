package dakotaraptor.vm.board;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.cpu.Hart;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VirtualClockTest {
    /** Rounding down would allow no instruction at all, and the deadline would never come. */
    @ParameterizedTest
    @CsvSource({"99, 1", "91, 1", "90, 1", "89, 2", "0, 10"})
    void aRunReachesItsDeadlineWhateverWasSkipped(long skipped, long instructions) {
        Hart hart = Guests.board().build().hart();
        VirtualClock clock = new VirtualClock(hart);
        clock.skip(skipped);
        assertThat(clock.limitFor(100, new Pacer(hart))).isEqualTo(instructions);
    }
}
