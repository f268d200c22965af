package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.TestDisk.DATA_BITMAP;
import static dakotaraptor.easyfs.TestDisk.INODE_BITMAP;
import static dakotaraptor.easyfs.TestDisk.files;
import static dakotaraptor.easyfs.TestDisk.inodeWord;
import static dakotaraptor.easyfs.TestDisk.name;
import static dakotaraptor.easyfs.TestDisk.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dakotaraptor.easyfs.CheckReport.Damage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A damaged disk gives a {@link DamagedDiskException} or an answer, and is never written to. */
class DamageTest {
    private static final int DATA_BLOCKS = 300;

    private final TestDisk disk = TestDisk.formatted(DATA_BLOCKS);
    private int directory;

    /** Files a, b and c get inodes 1, 2 and 3. */
    @BeforeEach
    void fill() {
        EasyFileSystem fs = disk.open();
        fs.put(name("a"), noise(1000));
        fs.put(name("b"), noise(15_000));
        fs.put(name("c"), noise(81_000));
        directory = 512 * disk.word(inodeWord(0, 1));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, not an easy-fs image",
        "1, 2000, do not add up",
        "2, 0, do not add up",
        "3, -1, do not add up",
        "4, 0, do not add up",
        "5, 2147483647, do not add up"
    })
    void aBadSuperblockIsRefused(int word, int value, String message) {
        disk.setWord(4 * word, value);
        assertThatThrownBy(disk::open).isInstanceOf(DamagedDiskException.class).hasMessageContaining(message);
    }

    @Test
    void aTruncatedImageIsRefused() {
        assertThatThrownBy(() -> EasyFileSystem.open(disk, 1200))
                .hasMessage("truncated image: it has 1200 of its 1327 blocks");
        assertThatThrownBy(() -> new TestDisk(0).open()).hasMessageContaining("not an easy-fs image");
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, -1, inode 1 has the impossible size 4294967295 (file a)",
        "1, 0, 8468481, impossible size",
        "1, 0, 1025, points at block 0",
        "1, 1, 1026, points at block 1026",
        "1, 2, 1327, points at block 1327",
        "2, 29, -5, outside the data area",
        "3, 30, 2, outside the data area",
        "1, 1, 1326, 'block 1326, which is marked as free'",
        "1, 31, 1, not marked as a file",
        "0, 31, 0, not marked as a directory",
        "0, 0, 95, the directory has the impossible size",
        "0, 0, 131072, the directory has the impossible size",
        "0, 0, 128, is empty",
        "0, 1, 0, the directory points at block 0"
    })
    void aBadInodeIsDamage(int inode, int word, int value, String message) {
        disk.setWord(inodeWord(inode, word), value);
        assertDamaged(message);
    }

    @ParameterizedTest
    @CsvSource({
        "28, 0, impossible inode number 0",
        "28, 4096, impossible inode number 4096",
        "28, 9, inode 9 is marked as free",
        "28, 2, inode 2 is shared",
        "0, 98, in the directory twice",
        "0, 0, is empty"
    })
    void aBadEntryIsDamage(int offset, int value, String message) {
        disk.setWord(directory + offset, value);
        assertDamaged(message);
    }

    @Test
    void aNameWithoutAnEndIsDamage() {
        IntStream.range(0, 7).forEach(word -> disk.setWord(directory + 4 * word, -1));
        assertDamaged("has no end");
    }

    @Test
    void aSharedBlockPutsBothOwnersInDoubtAndNoOtherFile() {
        disk.setWord(inodeWord(3, 5), disk.word(inodeWord(1, 1)));

        assertDamaged("which is shared");
        assertThat(disk.open().damage()).map(Damage::file).containsExactly(name("a"), name("c"));
        assertThat(disk.open().find(name("b")).readAll()).isEqualTo(noise(15_000));
    }

    @Test
    void aFileThatPointsAtTheDirectoryIsInDoubt() {
        disk.setWord(inodeWord(1, 1), directory / 512);

        assertDamaged("which is shared");
        assertThat(disk.open().damage()).map(Damage::file).containsExactly(null, name("a"));
    }

    @Test
    void leaksAreNotDamage() {
        Map<FileName, ByteBuffer> files = files(disk.open());
        disk.setWord(INODE_BITMAP + 4, 1);
        disk.setWord(inodeWord(32, 0), -1);
        disk.setWord(DATA_BITMAP + 32, 0b111);
        disk.setWord(512 * 1326, 1);
        EasyFileSystem fs = disk.open();

        assertThat(fs.check()).isEqualTo(new CheckReport(List.of(), 1, 3, 1));
        fs.repair();
        assertThat(disk.open().check().isClean()).isTrue();
        assertThat(files(disk.open())).isEqualTo(files);
    }

    @Test
    void mutatedImagesAreRefusedOrWorkAsUsual() {
        Random random = new Random(1);
        int[] structures = {
            0,
            INODE_BITMAP,
            DATA_BITMAP,
            directory,
            directory + 32,
            inodeWord(0, 0),
            inodeWord(1, 0),
            inodeWord(2, 24),
            inodeWord(3, 0),
            inodeWord(3, 24),
            512 * disk.word(inodeWord(2, 29)),
            512 * disk.word(inodeWord(3, 30))
        };
        int refused = 0;
        for (int run = 0; run < 5000; run++) {
            TestDisk mutant = disk.copy();
            for (int i = random.nextInt(3); i >= 0; i--) {
                int address = structures[random.nextInt(structures.length)] + 4 * random.nextInt(8);
                int[] values = {
                    mutant.word(address) ^ (1 << random.nextInt(32)), random.nextInt(1020, 1330), random.nextInt(5), -1
                };
                mutant.setWord(address, values[random.nextInt(values.length)]);
            }
            try {
                use(mutant.open());
            } catch (DamagedDiskException e) {
                assertThat(mutant.writes).isZero();
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 4500);
    }

    /** Reads everything, and then fills the disk, which must harm no other file. */
    private static void use(EasyFileSystem fs) {
        fs.check();
        Map<FileName, ByteBuffer> files = files(fs);
        Inode filler = fs.create(name("filler"));
        if (filler != null) {
            filler.writeAt(0, new byte[512 * DATA_BLOCKS], 0, 512 * DATA_BLOCKS);
            fs.unlink(name("filler"));
        }
        fs.repair();
        assertThat(files(fs)).isEqualTo(files);
        assertThat(fs.check().isClean()).isTrue();
    }

    private void assertDamaged(String message) {
        EasyFileSystem fs = disk.open();
        disk.writes = 0;
        assertThat(fs.check().damage().get(0).message()).contains(message);
        List<Runnable> changes = List.of(
                () -> fs.create(name("new")),
                () -> fs.put(name("b"), noise(1)),
                () -> fs.unlink(name("c")),
                () -> fs.find(name("c")).clear(),
                () -> fs.find(name("c")).writeAt(0, noise(1), 0, 1),
                fs::repair);
        for (Runnable change : changes) {
            assertThatThrownBy(change::run).isInstanceOf(DamagedDiskException.class);
        }
        assertThat(disk.writes).isZero();
    }
}
