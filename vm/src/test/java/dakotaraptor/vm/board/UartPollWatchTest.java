package dakotaraptor.vm.board;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UartPollWatchTest {
    private long executed;
    private final UartPollWatch watch = new UartPollWatch(() -> executed);

    private void poll(int times, int instructionsApart) {
        for (int i = 0; i < times; i++) {
            executed += instructionsApart;
            watch.polled();
        }
    }

    @Test
    void aTightLoopIsIdleUntilTheGuestLeavesIt() {
        poll(100, 3);
        assertThat(watch.isSpinning()).isFalse();
        poll(5000, 3);
        assertThat(watch.isSpinning()).isTrue();
        executed += 20;
        assertThat(watch.isSpinning()).isFalse();
        poll(1, 3);
        assertThat(watch.isSpinning()).isFalse();
    }

    @Test
    void aGuestThatWorksBetweenPollsIsNotIdle() {
        poll(5000, 20);

        assertThat(watch.isSpinning()).isFalse();
    }

    @Test
    void norIsOneThatPrints() {
        for (int i = 0; i < 5000; i++) {
            watch.sent();
            poll(1, 5);
        }

        assertThat(watch.isSpinning()).isFalse();
    }
}
