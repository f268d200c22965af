package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.TestDisk.name;
import static dakotaraptor.easyfs.TestDisk.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.UncheckedIOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The limits of a disk, and what its operations cost. */
class EasyFileSystemTest {
    @Test
    void aFileStopsAtItsLargestSize() {
        EasyFileSystem fs = new TestDisk(EasyFileSystem.BOOK_BLOCKS).format();
        Inode file = fs.create(name("big"));
        byte[] tooMuch = noise(Inode.MAX_SIZE + 1);

        assertThat(file.writeAt(0, tooMuch, 0, tooMuch.length)).isEqualTo(8_468_480);
        assertThat(file.writeAt(Inode.MAX_SIZE, tooMuch, 0, 1)).isZero();
        assertThat(file.writeAt(Integer.MAX_VALUE, tooMuch, 0, 100)).isZero();
        assertThat(file.readAt(Integer.MAX_VALUE, tooMuch, 0, 100)).isZero();
        assertThat(tooMuch).startsWith(file.readAll());
        assertThat(fs.put(name("bigger"), tooMuch)).isFalse();
        file.clear();
        assertThat(fs.freeBlocks()).isEqualTo(fs.dataBlocks() - 1);
        assertThat(fs.check().isClean()).isTrue();
    }

    @Test
    void aBlockThatWouldNeedATableStaysFree() {
        EasyFileSystem fs = TestDisk.formatted(30).open();

        assertThat(fs.create(name("a")).writeAt(0, noise(20_000), 0, 20_000)).isEqualTo(28 * 512);
        assertThat(fs.freeBlocks()).isEqualTo(1);
    }

    @Test
    void whatDoesNotFitChangesNothing() {
        TestDisk disk = TestDisk.formatted(3);
        EasyFileSystem fs = disk.open();
        assertThat(fs.put(name(0), noise(1024))).isTrue();
        IntStream.range(1, 16).forEach(i -> fs.create(name(i)));
        disk.writes = 0;

        assertThat(fs.create(name("needs a directory block"))).isNull();
        assertThat(fs.put(name(0), noise(1))).isFalse();
        assertThat(fs.find(name(1)).writeAt(0, noise(1), 0, 1)).isZero();
        assertThat(disk.writes).isZero();
    }

    @Test
    void everyInodeCanBeUsedAndGivenBackOnAFullDisk() {
        EasyFileSystem fs = TestDisk.formatted(400).open();
        for (int i = 0; i < 4095; i++) {
            assertThat(fs.create(name(i))).isNotNull();
        }
        assertThat(fs.create(name("one more"))).isNull();
        Inode filler = fs.find(name(4094));
        filler.writeAt(0, noise(400 * 512), 0, 400 * 512);
        assertThat(fs.freeBlocks()).isZero();

        for (int i = 0; i < 4095; i++) {
            assertThat(fs.unlink(name(i))).isTrue();
        }
        assertThat(fs.freeBlocks()).isEqualTo(400);
        assertThat(fs.check().isClean()).isTrue();
    }

    @Test
    void aLargeDirectoryWithNoSpareBlockTakesOneFromTheFileRemoved() {
        TestDisk disk = TestDisk.formatted(32);
        EasyFileSystem filling = disk.open();
        filling.put(name("has a block"), noise(1));
        IntStream.range(0, 460).forEach(i -> filling.create(name(i)));
        disk.setWord(TestDisk.DATA_BITMAP, -1);
        EasyFileSystem fs = disk.open();

        assertThat(fs.unlink(name(0))).isFalse();
        assertThat(fs.unlink(name("has a block"))).isTrue();
        assertThat(fs.unlink(name(0))).isTrue();
        assertThat(fs.list()).hasSize(459).doesNotHaveDuplicates();
    }

    @Test
    void twoInodesForOneFileAgree() {
        EasyFileSystem fs = TestDisk.formatted(10).open();
        Inode writer = fs.create(name("a"));
        writer.writeAt(0, noise(600), 0, 600);
        fs.create(name("a")).clear();
        writer.writeAt(600, new byte[] {7}, 0, 1);

        assertThat(fs.find(name("a")).readAll())
                .hasSize(601)
                .startsWith(new byte[600])
                .endsWith(7);
    }

    @Test
    void aFailingDeviceLeavesTheCountOfFreeBlocksTrue() {
        for (int allowed = 0; allowed < 8; allowed++) {
            TestDisk disk = TestDisk.formatted(100);
            EasyFileSystem fs = disk.open();
            disk.failingFromWrite = disk.writes + allowed;
            assertThatThrownBy(() -> fs.put(name("a"), noise(20_000))).isInstanceOf(UncheckedIOException.class);
            disk.failingFromWrite = Integer.MAX_VALUE;

            assertThat(fs.freeBlocks()).isEqualTo(disk.open().freeBlocks());
            assertThat(fs.put(name("a"), noise(20_000))).isTrue();
            assertThat(fs.damage()).isEmpty();
        }
    }

    @Test
    void commonOperationsTouchFewBlocks() {
        TestDisk disk = TestDisk.formatted(500);
        EasyFileSystem filling = disk.open();
        IntStream.range(0, 64).forEach(i -> filling.put(name(i), noise(i == 63 ? 20_480 : 1)));
        disk.reads = 0;

        Inode file = disk.open().find(name(63));
        assertThat(disk.reads).isLessThanOrEqualTo(8);

        file.writeAt(file.size(), noise(4096), 0, 4096);
        disk.reads = 0;
        disk.writes = 0;
        file.writeAt(file.size(), noise(4096), 0, 4096);
        assertThat(disk.reads).isLessThanOrEqualTo(6);
        assertThat(disk.writes)
                .as("the bitmap, a table, eight blocks and the inode")
                .isEqualTo(11);
    }
}
