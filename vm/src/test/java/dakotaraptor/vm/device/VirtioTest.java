package dakotaraptor.vm.device;

import static dakotaraptor.vm.device.VirtioDriver.AVAILABLE;
import static dakotaraptor.vm.device.VirtioDriver.DATA;
import static dakotaraptor.vm.device.VirtioDriver.HEADER;
import static dakotaraptor.vm.device.VirtioDriver.INDIRECT;
import static dakotaraptor.vm.device.VirtioDriver.NEXT;
import static dakotaraptor.vm.device.VirtioDriver.STATUS;
import static dakotaraptor.vm.device.VirtioDriver.TABLE;
import static dakotaraptor.vm.device.VirtioDriver.USED;
import static dakotaraptor.vm.device.VirtioDriver.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class VirtioTest {
    private static final int IN = 0;
    private static final int OUT = 1;
    private static final int FLUSH = 4;
    private static final int OK = 0;
    private static final int IO_ERROR = 1;
    private static final int NEEDS_RESET = 64;

    private final MemoryDisk disk = new MemoryDisk(new byte[] {42}, 1000);
    private final VirtioDriver driver = new VirtioDriver(VirtioVersion.MODERN, disk);

    @Test
    void aModernDeviceServesNothingUntilTheDriverIsReady() {
        driver.write(0x70, 11);
        assertThat(driver.request(IN, 0, 512)).as("untouched").isEqualTo(0xff);
        assertThat(driver.wire.high).isFalse();
        assertThat(driver.notices).singleElement().asString().contains("DRIVER_OK");

        driver.write(0x70, 15);

        assertThat(driver.ram.load(STATUS, 1)).isEqualTo(OK);
        assertThat(driver.ram.load(DATA, 1)).isEqualTo(42);
    }

    @Test
    void aLegacyDeviceServesADriverThatNeverSaysItIsReady() {
        VirtioDriver legacy = new VirtioDriver(VirtioVersion.LEGACY, disk);
        legacy.write(0x70, 3);

        assertThat(legacy.request(IN, 0, 512)).isEqualTo(OK);
    }

    @Test
    void thereIsNoSharedMemoryRegion() {
        for (int register = 0xb0; register <= 0xbc; register += 4) {
            assertThat(driver.read(register)).isEqualTo(0xffff_ffffL);
        }
    }

    @ParameterizedTest
    @EnumSource
    void whatIsWrittenReadsBack(VirtioVersion version) {
        VirtioDriver driver = new VirtioDriver(version, disk);
        byte[] data = new byte[300 * 512];
        new Random(1).nextBytes(data);
        driver.ram.write(DATA, data, 0, data.length);

        assertThat(driver.request(OUT, 700, data.length)).isEqualTo(OK);
        driver.ram.zero(DATA, data.length);
        assertThat(driver.request(IN, 700, data.length)).isEqualTo(OK);

        byte[] back = new byte[data.length];
        driver.ram.read(DATA, back, 0, back.length);
        assertThat(back).isEqualTo(data);
        assertThat(driver.ram.load(USED + 2, 2)).isEqualTo(2);
        assertThat(driver.ram.load(USED + 16, 4)).as("bytes written").isEqualTo(data.length + 1);
        assertThat(driver.device.read(0x100, 8)).as("capacity").isEqualTo(1000);
        assertThat(driver.notices).isEmpty();
    }

    @Test
    void theInterruptStaysUntilAcknowledgedAndCanBeDeclined() {
        driver.request(IN, 0, 512);
        assertThat(driver.wire.high).isTrue();
        driver.write(0x64, driver.read(0x60));
        assertThat(driver.wire.high).isFalse();

        driver.ram.store(AVAILABLE, 2, 1);
        driver.request(IN, 0, 512);

        assertThat(driver.wire.high).isFalse();
    }

    @Test
    void theIndicesWrap() {
        for (int i = 0; i < 66_000; i++) {
            assertThat(driver.request(FLUSH, 0, 0)).isEqualTo(OK);
        }
        assertThat(driver.ram.load(USED + 2, 2)).isEqualTo(66_000 - 65_536);
    }

    @Test
    void aRequestMayBeSplitAnywhereAndBeIndirect() {
        long table = DATA + 0x1000;
        driver.header(IN, 0);
        driver.describe(TABLE, 5, HEADER, 3, NEXT, 9);
        driver.describe(TABLE, 9, table, 48, INDIRECT, 0);
        driver.describe(table, 0, HEADER + 3, 13, NEXT, 2);
        driver.describe(table, 2, DATA, 505, NEXT | WRITE, 1);
        driver.describe(table, 1, STATUS - 7, 8, WRITE, 0);

        assertThat(driver.submit(5)).isEqualTo(OK);
        assertThat(driver.ram.load(DATA, 1)).isEqualTo(42);
        assertThat(driver.ram.load(USED + 4, 4)).as("head").isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({"0, 1000, 512, 1", "1, 999, 1024, 1", "1, -1, 512, 1", "0, 0, 100, 1", "77, 0, 512, 2", "8, 0, 20, 0"})
    void aRequestIsAnsweredWithItsStatus(int type, long sector, int length, int status) {
        assertThat(driver.request(type, sector, length)).isEqualTo(status);
        assertThat(driver.request(IN, 0, 512)).isEqualTo(OK);
    }

    @Test
    void aReadOnlyDiskSaysSoAndRefusesWrites() {
        Disk readOnly = mock(Disk.class);
        when(readOnly.sectors()).thenReturn(8L);
        when(readOnly.isReadOnly()).thenReturn(true);
        VirtioDriver driver = new VirtioDriver(VirtioVersion.LEGACY, readOnly);

        assertThat(driver.read(0x10) & 1 << 5).isNotZero();
        assertThat(driver.request(OUT, 0, 512)).isEqualTo(IO_ERROR);
    }

    @ParameterizedTest
    @CsvSource({"0, 20", "0x200, 0"})
    void eachWriteLastsUnlessTheDriverTookFlush(long features, int flushes) throws IOException {
        Disk counted = mock(Disk.class);
        when(counted.sectors()).thenReturn(20L);
        VirtioDriver driver = new VirtioDriver(VirtioVersion.LEGACY, counted);
        driver.write(0x20, features);

        for (int sector = 0; sector < 20; sector++) {
            assertThat(driver.request(OUT, sector, 512)).isEqualTo(OK);
            assertThat(driver.request(IN, sector, 512)).isEqualTo(OK);
        }
        verify(counted, times(flushes)).flush();
    }

    @Test
    void aFlushReachesTheDiskAndItsFailureTheGuest() throws IOException {
        Disk failing = mock(Disk.class);
        doThrow(new IOException("no space")).when(failing).flush();
        VirtioDriver driver = new VirtioDriver(VirtioVersion.LEGACY, failing);

        assertThat(driver.request(FLUSH, 0, 0)).isEqualTo(IO_ERROR);
        verify(failing).flush();
        assertThat(driver.notices).singleElement().asString().contains("no space");
    }

    @ParameterizedTest
    @CsvSource({
        "0x80003000, 512, 1, 1, loops",
        "0x80003000, 512, 1, 16, out of range",
        "0x800fff00, 512, 1, 2, not in RAM",
        "0x10000000, 512, 1, 2, not in RAM",
        "0x80003000, 0, 1, 2, empty",
        "0x80003000, 512, 0, 0, status byte",
        "0x80000010, 16, 4, 0, nested",
        "0x80003000, 24, 4, 0, whole number"
    })
    void aMalformedChainWritesNothingAndNeedsAReset(long address, int length, int flags, int next, String cause) {
        driver.header(OUT, 0);
        driver.describe(TABLE, 0, HEADER, 16, NEXT, 1);
        driver.describe(TABLE, 1, address, length, flags, next);
        driver.describe(TABLE, 2, STATUS, 1, WRITE, 0);

        assertThat(driver.submit(0)).isEqualTo(0xff);
        assertThat(driver.read(0x70) & NEEDS_RESET).isNotZero();
        assertThat(driver.wire.high).isTrue();
        assertThat(driver.request(IN, 0, 512)).isEqualTo(0xff);
        assertThat(driver.notices).singleElement().asString().contains(cause);

        driver.start(VirtioVersion.MODERN);
        assertThat(driver.request(IN, 0, 512)).isEqualTo(OK);
        assertThat(driver.ram.load(DATA, 1)).isEqualTo(42);
    }

    @Test
    void aFeatureThatWasNotOfferedIsRefused() {
        driver.write(0x70, 0, 0x24, 1, 0x20, 5, 0x70, 11);

        assertThat(driver.read(0x70)).isEqualTo(3);
    }

    @Test
    void aDriverForTheOtherVersionIsToldTheFlag() {
        driver.start(VirtioVersion.LEGACY);
        driver.start(VirtioVersion.LEGACY);

        assertThat(driver.notices).singleElement().asString().contains("--virtio legacy");
    }

    @ParameterizedTest
    @EnumSource
    void noCorruptionOfQueueOrRegistersOutlivesAReset(VirtioVersion version) {
        VirtioDriver driver = new VirtioDriver(version, disk);
        Random random = new Random(1);
        for (int round = 0; round < 20_000; round++) {
            driver.start(version);
            assertThat(driver.request(random.nextInt(2), 1, 512)).isEqualTo(OK);
            long value = random.nextLong() >> random.nextInt(64);
            switch (random.nextInt(4)) {
                case 0 -> driver.ram.store(TABLE + random.nextInt(48), 1 << random.nextInt(4), value);
                case 1 -> driver.ram.store(HEADER + random.nextInt(16), 1 << random.nextInt(4), value);
                case 2 -> driver.ram.store(AVAILABLE + random.nextInt(8), 1, value);
                default -> driver.write(4L * random.nextInt(70), value);
            }
            driver.submit(0);
        }
    }
}
