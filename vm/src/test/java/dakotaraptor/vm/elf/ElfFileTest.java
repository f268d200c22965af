package dakotaraptor.vm.elf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElfFileTest {
    private final byte[] file = ElfBuilder.build(
            0x1_0000,
            0x2_0000,
            new byte[64],
            List.of(
                    new Symbol("_start", 0x1_0000, 0, false),
                    new Symbol("main", 0x1_0010, 0x20, true),
                    new Symbol("$x", 0x1_0030, 0, false),
                    new Symbol("\033[2Jcount", 0x1_0038, 4, false)));

    @Test
    void givesTheEntryAndSegments() throws BadElfException {
        ElfFile elf = ElfFile.parse(file);

        assertThat(elf.entry()).isEqualTo(0x1_0000);
        assertThat(elf.segments())
                .containsExactly(new Segment(0x1_0000, 0x2_0000, ElfBuilder.CODE, 64, 4160, true, false, true));
    }

    @ParameterizedTest
    @CsvSource({
        "0x10000, _start",
        "0x10004, _start+0x4",
        "0x10010, main",
        "0x1002c, main+0x1c",
        "0x10030, 0x10030",
        "0x10038, ?[2Jcount",
        "0xffff, 0xffff"
    })
    void describesAddresses(long address, String description) throws BadElfException {
        assertThat(ElfFile.parse(file).symbols().describe(address)).isEqualTo(description);
    }

    @Test
    void findsSymbolsByName() throws BadElfException {
        Symbols symbols = ElfFile.parse(file).symbols();

        assertThat(symbols.address("main")).hasValue(0x1_0010);
        assertThat(symbols.address("absent")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "0, 35, not an ELF",
        "4, 1, 32-bit",
        "5, 2, big-endian",
        "16, 1, not been linked",
        "18, 62, x86-64",
        "56, 0, nothing to load",
        "57, 9, truncated",
        "64, 3, dynamically linked",
        "74, 1, truncated",
        "111, -128, impossible size"
    })
    void namesWhatIsWrong(int offset, byte value, String cause) {
        file[offset] = value;

        assertThatThrownBy(() -> ElfFile.parse(file))
                .isInstanceOf(BadElfException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anyMutationIsRefusedOrSafeToLoad() {
        Random random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < 100_000; round++) {
            byte[] mutant = Arrays.copyOf(file, random.nextInt(8) == 0 ? 1 + random.nextInt(file.length) : file.length);
            for (int i = random.nextInt(4); i >= 0; i--) {
                int at = random.nextInt(mutant.length);
                int end = Math.min(mutant.length, at + 1 + random.nextInt(2) * random.nextInt(8));
                Arrays.fill(mutant, at, end, (byte) (random.nextBoolean() ? -1 : random.nextInt()));
            }
            accepted += isAcceptedAndSafe(mutant) ? 1 : 0;
        }
        assertThat(accepted).isBetween(10_000, 90_000);
    }

    private static boolean isAcceptedAndSafe(byte[] mutant) {
        try {
            ElfFile elf = ElfFile.parse(mutant);
            for (Segment segment : elf.segments()) {
                assertThat(segment.fileOffset()).isBetween(0, mutant.length - segment.fileSize());
                assertThat((long) segment.fileSize()).isBetween(0L, segment.memorySize());
                assertThat(segment.virtualAddress() + segment.memorySize()).isGreaterThan(segment.virtualAddress());
            }
            assertThat(elf.symbols().describe(elf.entry())).isNotEmpty();
            return true;
        } catch (BadElfException refused) {
            return false;
        }
    }
}
