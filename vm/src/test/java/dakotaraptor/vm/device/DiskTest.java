package dakotaraptor.vm.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.mockito.ArgumentMatchers.anyBoolean;
import static org.mockito.ArgumentMatchers.anyLong;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiskTest {
    private static final int SECTORS = 8;

    private final Random random = new Random(1);
    /** It ends in the middle of the last sector. */
    private final byte[] initial = new byte[SECTORS * Disk.SECTOR_SIZE - 100];

    private Path image;

    @BeforeEach
    void makeImage(@TempDir Path folder) throws IOException {
        random.nextBytes(initial);
        image = Files.write(folder.resolve("disk.img"), initial);
    }

    @Test
    void aMemoryDiskNeverWritesItsArray() throws IOException {
        byte[] shared = initial.clone();

        exercise(new MemoryDisk(shared, SECTORS));

        assertThat(shared).isEqualTo(initial);
    }

    @Test
    void aFileDiskWritesThrough() throws IOException {
        try (FileDisk disk = FileDisk.open(image, false)) {
            byte[] expected = exercise(disk);
            assertThat(image).hasBinaryContent(expected);
        }
    }

    @Test
    void anOverlayLeavesItsBaseAlone() throws IOException {
        try (FileDisk disk = FileDisk.open(image, true)) {
            exercise(new OverlayDisk(disk));
        }
        assertThat(image).hasBinaryContent(initial);
    }

    @Test
    void anImageHasOneWriterAtATime() throws IOException {
        try (FileDisk first = FileDisk.open(image, false)) {
            assertThat(first.isReadOnly()).isFalse();
            assertThatIOException()
                    .isThrownBy(() -> FileDisk.open(image, false))
                    .withMessageContaining("in use");
        }
        FileDisk.open(image, false).close();
    }

    @Test
    void readersShareAnImageWithEachOtherAndNotWithAWriter() throws IOException {
        try (FileDisk reader = FileDisk.open(image, true);
                FileDisk another = FileDisk.open(image, true)) {
            assertThat(another.sectors()).isEqualTo(reader.sectors());
            assertThatIOException()
                    .isThrownBy(() -> FileDisk.open(image, false))
                    .withMessageContaining("in use");
        }
        try (FileDisk writer = FileDisk.open(image, false)) {
            assertThat(writer.isReadOnly()).isFalse();
            assertThatIOException().isThrownBy(() -> FileDisk.open(image, true)).withMessageContaining("in use");
        }
    }

    @Test
    void aHostWithoutLocksGetsAWarningAndGoesOn() throws IOException {
        FileChannel file = mock(FileChannel.class);
        when(file.tryLock(anyLong(), anyLong(), anyBoolean())).thenThrow(new IOException("No locks available"));
        Runnable warn = mock(Runnable.class);

        assertThat(FileDisk.lock(file, true, warn)).isTrue();
        assertThat(FileDisk.lock(file, false, warn)).isTrue();
        verify(warn, times(2)).run();
    }

    @Test
    void aMissingImageIsNamedAndNotCreated() {
        Path absent = image.resolveSibling("absent.img");

        assertThatIOException().isThrownBy(() -> FileDisk.open(absent, false)).withMessage(absent + ": no such file");
        assertThat(absent).doesNotExist();
    }

    /** Checks random transfers against an array, and returns what the disk should then hold. */
    private byte[] exercise(Disk disk) throws IOException {
        byte[] model = Arrays.copyOf(initial, SECTORS * Disk.SECTOR_SIZE);
        assertThat(disk.sectors()).isEqualTo(SECTORS);
        for (int round = 0; round < 200; round++) {
            int sector = round == 0 ? SECTORS - 1 : random.nextInt(SECTORS);
            int start = sector * Disk.SECTOR_SIZE;
            int length = (1 + random.nextInt(SECTORS - sector)) * Disk.SECTOR_SIZE;
            byte[] buffer = new byte[3 + length];
            random.nextBytes(buffer);
            if (round % 5 == 4) {
                disk.write(sector, buffer, 3, length);
                System.arraycopy(buffer, 3, model, start, length);
            } else {
                disk.read(sector, buffer, 3, length);
                assertThat(buffer).endsWith(Arrays.copyOfRange(model, start, start + length));
            }
        }
        return model;
    }
}
