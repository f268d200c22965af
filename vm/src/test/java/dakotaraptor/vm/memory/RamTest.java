package dakotaraptor.vm.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RamTest {
    private static final int SIZE = 4 * Ram.PAGE_SIZE;

    private final Ram ram = new Ram(SIZE);

    @Test
    void behavesLikeAnArrayOfBytesAtEveryAlignment() {
        byte[] model = new byte[SIZE];
        Random random = new Random(1);
        for (int round = 0; round < 5000; round++) {
            int at = Ram.PAGE_SIZE - 64 + random.nextInt(128);
            int length = random.nextInt(40);
            switch (random.nextInt(4)) {
                case 0 -> {
                    byte[] bytes = new byte[length + 3];
                    random.nextBytes(bytes);
                    ram.write(Ram.BASE + at, bytes, 3, length);
                    System.arraycopy(bytes, 3, model, at, length);
                }
                case 1 -> {
                    int from = at - 16 + random.nextInt(32);
                    ram.copy(Ram.BASE + from, Ram.BASE + at, length);
                    System.arraycopy(model, from, model, at, length);
                }
                case 2 -> {
                    ram.zero(Ram.BASE + at, length);
                    Arrays.fill(model, at, at + length, (byte) 0);
                }
                default -> {
                    int size = 1 + length % 8;
                    long value = random.nextLong();
                    ram.store(Ram.BASE + at, size, value);
                    assertThat(ram.load(Ram.BASE + at, size)).isEqualTo(value & Ram.mask(size));
                    for (int i = 0; i < size; i++) {
                        model[at + i] = (byte) (value >> (8 * i));
                    }
                }
            }
            byte[] actual = new byte[100];
            ram.read(Ram.BASE + at - 30, actual, 0, actual.length);
            assertThat(actual).isEqualTo(Arrays.copyOfRange(model, at - 30, at + 70));
        }
    }

    @Test
    void nothingReachesPastEitherEnd() {
        assertThat(ram.contains(Ram.BASE + SIZE - 8, 8)).isTrue();
        for (long address : new long[] {0, -1, Ram.BASE - 1, Ram.BASE + SIZE - 7, Long.MAX_VALUE, Long.MIN_VALUE}) {
            assertThat(ram.contains(address, 8)).isFalse();
            assertThatIllegalArgumentException().isThrownBy(() -> ram.storeWord(address, 1));
        }
        assertThat(ram.contains(Ram.BASE, -1)).isFalse();
        assertThatIllegalArgumentException().isThrownBy(() -> new Ram(1000));
    }

    @Test
    void writesToCodeAreReportedFrameByFrame() {
        List<String> heard = new ArrayList<>();
        ram.observeCode((frame, offset, length) -> heard.add(frame + " " + offset + " " + length));
        ram.markCode(1, true);
        ram.markCode(2, true);
        ram.zero(Ram.BASE + 10, 2 * Ram.PAGE_SIZE);
        ram.storeWord(Ram.BASE + Ram.PAGE_SIZE + 8, 1);
        assertThat(heard).containsExactly("1 0 4096", "2 0 10", "1 8 8");
        assertThat(ram.allowDirectWrites(1)).isFalse();
    }

    @Test
    void aWatchedWordIsReportedAfterItChanges() {
        List<Long> seen = new ArrayList<>();
        ram.watch(Ram.BASE + 64, () -> seen.add(ram.loadWord(Ram.BASE + 64)));
        ram.storeWord(Ram.BASE + 56, 1);
        ram.storeWord(Ram.BASE + 64, 2);
        ram.store(Ram.BASE + 65, 1, 1);
        assertThat(seen).containsExactly(2L, 0x102L);
        assertThat(ram.allowDirectWrites(0)).isFalse();
    }

    @Test
    void clearingUndoesEveryKindOfWrite() {
        ram.storeWord(Ram.BASE, 1);
        ram.copy(Ram.BASE, Ram.BASE + Ram.PAGE_SIZE, 8);
        assertThat(ram.allowDirectWrites(2)).isTrue();
        Ram.put(ram.words(), 2 * Ram.PAGE_SIZE, 8, 1);
        ram.markCode(3, true);
        ram.clear();
        assertThat(ram.words()).containsOnly(0);
        assertThat(ram.allowDirectWrites(3)).isTrue();
    }
}
