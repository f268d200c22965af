package dakotaraptor.vm.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;

class BusTest {
    private final Bus bus = new Bus();

    BusTest() {
        bus.map(0x1000, 16, new Latch());
    }

    @Test
    void aDeviceSeesOffsetsAndTruncatedValues() {
        bus.store(0x1004, 2, 0x12_3400);
        assertThat(bus.load(0x1000, 4)).isEqualTo(0x3404);
    }

    @Test
    void anAccessMustFitTheWindowAndSuitTheDevice() {
        assertThat(bus.accepts(0x100c, 4)).isTrue();
        assertThat(bus.accepts(0x100e, 4)).isFalse();
        assertThat(bus.accepts(0x1000, 1)).isFalse();
        assertThatIllegalArgumentException().isThrownBy(() -> bus.load(0xffc, 4));
    }

    @Test
    void windowsMayNotOverlap() {
        assertThatIllegalArgumentException().isThrownBy(() -> bus.map(0x100f, 1, new Latch()));
    }

    private static final class Latch implements Device {
        private long held;

        @Override
        public boolean accepts(long offset, int size) {
            return size > 1;
        }

        @Override
        public long read(long offset, int size) {
            return held;
        }

        @Override
        public void write(long offset, int size, long value) {
            held = value + offset;
        }
    }
}
