package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.TestDisk.files;
import static dakotaraptor.easyfs.TestDisk.name;
import static dakotaraptor.easyfs.TestDisk.noise;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Stops the disk after every write. Each time there is no damage, the files are all as they were before the operation
 * or all as they are after it, and a repair gives back exactly the space that was leaked.
 */
class CrashTest {
    private record State(Map<FileName, ByteBuffer> files, int freeBlocks, int freeInodes) {
        static State of(TestDisk disk) {
            EasyFileSystem fs = disk.open();
            return new State(TestDisk.files(fs), fs.freeBlocks(), fs.freeInodes());
        }
    }

    private final TestDisk disk = TestDisk.formatted(700);
    private final EasyFileSystem fs = disk.open();

    @Test
    void growingReplacingAndClearing() {
        fs.put(name("bystander"), noise(15_000));
        stopEverywhere(() -> fs.create(name("a")));
        Inode file = fs.find(name("a"));
        for (int length : new int[] {1, 700, 13_635, 1, 65_535, 1, 66_000}) {
            stopEverywhere(() -> file.writeAt(file.size(), noise(length), 0, length));
        }
        stopEverywhere(() -> file.writeAt(file.size() + 2000, noise(10), 0, 10));
        stopEverywhere(file::clear);
        stopEverywhere(() -> fs.put(name("b"), noise(20_000)));
        stopEverywhere(() -> fs.put(name("b"), noise(16_000)));
        stopEverywhere(() -> fs.unlink(name("b")));
    }

    @Test
    void renamingTruncatingAndRemovingAFileThatIsInUse() {
        fs.put(name("a"), noise(90_000));
        fs.put(name("bystander"), noise(1000));
        Inode file = fs.find(name("a"));
        assertThat(fs.rename(name("a"), name("bystander"))).isFalse();
        stopEverywhere(() -> fs.rename(name("a"), name("b")));
        for (int size : new int[] {70_001, 15_000, 3}) {
            stopEverywhere(() -> file.truncate(size));
        }
        stopEverywhere(() -> {
            fs.detach(name("b"));
            assertThat(file.size()).isEqualTo(3);
            fs.discard(file);
        });
    }

    /** The counts put the last entry alone in its block or not, behind each kind of pointer. */
    @ParameterizedTest
    @ValueSource(ints = {1, 16, 17, 40, 448, 449, 470, 2497})
    void addingAndRemovingNamesOnAFullDisk(int count) {
        IntStream.range(0, count - 1).forEach(i -> fs.create(name(i)));
        stopEverywhere(() -> fs.create(name("filler")));
        for (int index : new int[] {0, count / 2, count - 4}) {
            if (index >= 0 && index < fs.fileCount()) {
                Inode filler = fs.find(fs.nameAt(fs.fileCount() - 1));
                if (count > 1) {
                    filler.writeAt(filler.size(), noise(400_000), 0, 400_000);
                    assertThat(fs.freeBlocks()).isZero();
                }
                FileName victim = fs.nameAt(index);
                stopEverywhere(() -> assertThat(fs.unlink(victim)).isTrue());
            }
        }
    }

    @Test
    void repairing() {
        fs.put(name("bystander"), noise(1000));
        List<TestDisk> stops = stops(disk, () -> fs.put(name("a"), noise(20_000)));
        TestDisk leaky = stops.get(stops.size() - 2);
        assertThat(leaky.open().check()).isEqualTo(new CheckReport(List.of(), 1, 41, 0));

        TestDisk repaired = leaky.copy();
        for (TestDisk stopped : stops(repaired, () -> repaired.open().repair())) {
            assertThat(recover(stopped)).isEqualTo(State.of(repaired));
        }
        assertThat(files(repaired.open())).containsOnlyKeys(name("bystander"));
    }

    @Test
    void whatAnInterruptedWriteLeftPastTheEndNeverShows() {
        fs.put(name("a"), new byte[] {1});
        List<TestDisk> stops = stops(disk, () -> fs.find(name("a")).writeAt(1, noise(100), 0, 100));
        Inode file = stops.get(0).open().find(name("a"));
        file.writeAt(4, new byte[] {2}, 0, 1);

        assertThat(file.readAll()).containsExactly(1, 0, 0, 0, 2);
    }

    private void stopEverywhere(Runnable operation) {
        State before = State.of(disk);
        List<TestDisk> stops = stops(disk, operation);
        State after = State.of(disk);
        assertThat(after).isNotEqualTo(before);
        assertThat(fs.check().isClean()).isTrue();
        for (TestDisk stopped : stops) {
            assertThat(recover(stopped)).isIn(before, after);
        }
    }

    private static State recover(TestDisk stopped) {
        CheckReport report = stopped.open().check();
        assertThat(report.damage()).isEmpty();
        assertThat(report.dirtyBlocks()).isZero();
        stopped.open().repair();
        assertThat(stopped.open().check().isClean()).isTrue();
        return State.of(stopped);
    }

    /** The disk as it was after each write of {@code operation}. */
    private static List<TestDisk> stops(TestDisk disk, Runnable operation) {
        List<TestDisk> stops = new ArrayList<>();
        disk.afterWrite = () -> stops.add(disk.copy());
        operation.run();
        disk.afterWrite = () -> {};
        return stops;
    }
}
