package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.TestDisk.inodeWord;
import static dakotaraptor.easyfs.TestDisk.name;
import static dakotaraptor.easyfs.TestDisk.noise;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes on the disk are where the book's kernel looks for them. The numbers here are spelt out on purpose. */
class LayoutTest {
    @ParameterizedTest
    @CsvSource({"32768, 8, 31734", "1028, 1, 1", "5123, 1, 4096", "5124, 2, 4096"})
    void theSuperblockHasTheBooksGeometry(int total, int bitmapBlocks, int dataBlocks) {
        TestDisk disk = new TestDisk(total);
        disk.format();

        assertThat(IntStream.range(0, 6).map(i -> disk.word(4 * i)))
                .containsExactly(0x3b800001, total, 1, 1024, bitmapBlocks, dataBlocks);
        assertThat(disk.word(TestDisk.INODE_BITMAP)).isEqualTo(1);
        assertThat(disk.word(inodeWord(0, 31))).isEqualTo(1);
        assertThat(disk.open().freeBlocks()).isEqualTo(dataBlocks);
    }

    @Test
    void anEntryIsAPaddedNameAndAnInodeNumber() {
        TestDisk disk = TestDisk.formatted(10);
        disk.open().create(name("hello"));

        byte[] entry = Arrays.copyOf("hello".getBytes(StandardCharsets.US_ASCII), 512);
        entry[28] = 1;
        assertThat(disk.word(inodeWord(0, 0))).isEqualTo(32);
        assertThat(disk.word(inodeWord(0, 1))).isEqualTo(1027);
        assertThat(disk.block(1027)).isEqualTo(entry);
        assertThat(disk.word(TestDisk.INODE_BITMAP)).isEqualTo(0b11);
        assertThat(disk.word(TestDisk.DATA_BITMAP)).isEqualTo(1);
    }

    @Test
    void blocksAreReachedThroughThreeKindsOfPointer() {
        TestDisk disk = TestDisk.formatted(500);
        byte[] contents = noise(400 * 512);
        disk.open().put(name("big"), contents);

        int indirect1 = disk.word(inodeWord(1, 29));
        int indirect2 = disk.word(inodeWord(1, 30));
        for (int n = 0; n < 400; n++) {
            int pointer = n < 28
                    ? inodeWord(1, 1 + n)
                    : n < 156
                            ? 512 * indirect1 + 4 * (n - 28)
                            : 512 * disk.word(512 * indirect2 + 4 * ((n - 156) / 128)) + 4 * ((n - 156) % 128);
            assertThat(disk.block(disk.word(pointer))).isEqualTo(Arrays.copyOfRange(contents, 512 * n, 512 * n + 512));
        }
    }

    @Test
    void paddingAfterTheTypeMayHoldAnything() {
        TestDisk disk = TestDisk.formatted(10);
        disk.open().put(name("a"), noise(5));
        disk.setWord(inodeWord(0, 31), 0xABCDEF01);
        disk.setWord(inodeWord(1, 31), 0xABCDEF00);

        assertThat(disk.open().check().isClean()).isTrue();
        assertThat(disk.open().find(name("a")).readAll()).isEqualTo(noise(5));
    }

    @Test
    void removingEveryFileLeavesANewDisk() {
        TestDisk disk = TestDisk.formatted(600);
        TestDisk fresh = disk.copy();
        EasyFileSystem fs = disk.open();
        IntStream.range(0, 20).forEach(i -> fs.put(name(i), noise(i == 7 ? 200_000 : 300 * i)));
        IntStream.range(0, 20).forEach(i -> fs.unlink(name(i)));

        for (int block = 0; block < TestDisk.FIRST_DATA_BLOCK + 600; block++) {
            assertThat(disk.block(block)).as("block %d", block).isEqualTo(fresh.block(block));
        }
    }
}
