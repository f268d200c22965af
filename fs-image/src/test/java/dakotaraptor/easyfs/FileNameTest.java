package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.TestDisk.name;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Which names exist, and how they print. */
class FileNameTest {
    @Test
    void theLimitCountsBytes() {
        assertThat(FileName.of("x".repeat(27))).isNotNull();
        assertThat(FileName.of("线".repeat(9))).isNotNull();
        assertThat(FileName.of("x".repeat(28))).isNull();
        assertThat(FileName.of("线".repeat(9) + "x")).isNull();
        assertThat(FileName.of("")).isNull();
        assertThat(FileName.of("a\0b")).isNull();
    }

    @Test
    void onlyPrintableTextIsPrintedAsItIs() {
        assertThat(name("线程 ../a.txt")).hasToString("线程 ../a.txt");
        assertThat(name("a\n\033[2J")).hasToString("a\\x0a\\x1b[2J");
        assertThat(FileName.of(new byte[] {'a', (byte) 0xFF})).hasToString("a\\xff");
    }
}
