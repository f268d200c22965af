package dakotaraptor.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code dakota fs}, as a user runs it. */
class FsCommandTest {
    /** Addresses in an image of 1 MiB, once a file of one block has been put on it. */
    private static final int FIRST_FILE_POINTER = 2 * 512 + 128 + 4;

    private static final int DATA_BITMAP = 1026 * 512;
    private static final int FIRST_NAME = 1028 * 512;

    @TempDir
    Path folder;

    private Path image;

    @BeforeEach
    void chooseImage() {
        image = folder.resolve("my disk.img");
    }

    @Test
    void filesGoInAndComeOut() throws IOException {
        Path big = hostFile("big", 200_000);
        fs("create").succeeded();
        assertThat(image).hasSize(16 << 20);

        fs("put", hostFile("empty", 0), big, hostFile("two words", 1)).succeeded();
        assertThat(fs("ls").succeeded()).isEqualTo("empty\nbig\ntwo words\n");
        assertThat(big).hasBinaryContent(fs("get", "big").outBytes());

        fs("rm", "empty", "two words").succeeded();
        fs("put", hostFile("big", 7)).succeeded();
        assertThat(fs("ls", "-l").succeeded()).isEqualTo("      7 big\n");
        assertThat(fs("check").succeeded()).isEqualTo("clean: 1 file, 31732 of 31734 blocks free\n");
    }

    @Test
    void createCanIncludeThePrograms() throws IOException {
        Files.createFile(image);
        fs("create", "--programs", "--size", "8MiB").succeeded();

        assertThat(image).hasSize(8 << 20);
        assertThat(Dakota.ROOT.resolve("user/bin/threads"))
                .hasBinaryContent(fs("get", "threads").outBytes());
    }

    @Test
    void aFailedCreateLosesNothingAndLeavesNothing() throws IOException {
        fs("create", "--size", "100K").failedWith("--size", "514K");
        fs("create", "--size", "520K", "--programs").failedWith("no space");
        assertThat(image).doesNotExist();

        Files.writeString(image, "precious");
        fs("create").failedWith("already exists");
        fs("put", hostFile("a", 1)).failedWith("my disk.img", "not an easy-fs image");
        assertThat(image).hasContent("precious");
    }

    @Test
    void aFailedCommandChangesNothing() throws IOException {
        smallImageWith("a");
        byte[] before = Files.readAllBytes(image);
        Path good = hostFile("good", 10);

        fs("put", hostFile("a", 600_000)).failedWith("no space for a", "the old a is kept");
        fs("put", good, folder.resolve("missing")).failedWith("missing: no such file");
        fs("put", good, folder).failedWith("is a directory");
        fs("put", good, hostFile("x".repeat(28), 1)).failedWith("27 bytes");
        fs("put", good, hostFile("huge", 8_468_481)).failedWith("huge: too large");
        fs("put", good, hostFile("other/good", 11)).failedWith("would both be good");
        fs("rm", "a", "misspelt").failedWith("no such file on the image: misspelt");
        assertThat(image).hasBinaryContent(before);
    }

    @Test
    void leaksAreReportedAndRepaired() throws IOException {
        smallImageWith("a");
        patch(DATA_BITMAP + 1, (byte) 0b111);

        Result leaky = fs("check");
        assertThat(leaky.status()).isEqualTo(1);
        assertThat(leaky.out()).contains("3 leaked blocks", "--repair");
        assertThat(fs("check", "--repair").succeeded()).startsWith("reclaimed 3 leaked blocks");
        assertThat(fs("check").succeeded()).isEqualTo("clean: 1 file, 1019 of 1021 blocks free\n");
    }

    @Test
    void aDamagedImageIsNotWrittenAndGivesUpItsSoundFiles() throws IOException {
        smallImageWith("a");
        fs("put", hostFile("sound", 600)).succeeded();
        patch(FIRST_FILE_POINTER, (byte) 1, (byte) 0);
        byte[] before = Files.readAllBytes(image);

        fs("check", "--repair").failedWith("damaged", "outside the data area", "file a");
        fs("put", hostFile("b", 1)).failedWith("damaged");
        fs("get", "a").failedWith("damaged");
        assertThat(folder.resolve("sound")).hasBinaryContent(fs("get", "sound").outBytes());
        assertThat(image).hasBinaryContent(before);
    }

    @Test
    void aMissingOrTruncatedImageIsNamed() throws IOException {
        fs("ls").failedWith("my disk.img: no such file");
        smallImageWith("a");
        try (FileChannel file = FileChannel.open(image, StandardOpenOption.WRITE)) {
            file.truncate(600_000);
        }
        fs("ls").failedWith("my disk.img: truncated");
    }

    @Test
    void anImageThatIsBeingWrittenIsNeitherReadNorWritten() throws IOException {
        smallImageWith("a");
        try (FileChannel file = FileChannel.open(image, StandardOpenOption.WRITE)) {
            file.lock();
            fs("rm", "a").failedWith("in use");
            fs("ls").failedWith("in use by a writer");
        }
        assertThat(fs("ls").succeeded()).isEqualTo("a\n");
    }

    @Test
    void aStrangeNameIsOnlyEverText() throws IOException {
        smallImageWith("a");
        patch(FIRST_NAME, "../x\n\033".getBytes(UTF_8));

        assertThat(fs("ls").succeeded()).isEqualTo("../x\\x0a\\x1b\n");
        assertThat(folder.resolve("a"))
                .hasBinaryContent(fs("get", "../x\\x0a\\x1b").outBytes());
    }

    @Test
    void aNameBeyondAsciiWorksInThePlainLocale() throws IOException {
        smallImageWith("a");
        patch(FIRST_NAME, "线程".getBytes(UTF_8));
        // The shell passes the bytes on, whatever the locale of this JVM.
        ProcessBuilder get = new ProcessBuilder(
                "sh", "-c", "\"$0\" fs get \"$1\" \"$(\"$0\" fs ls \"$1\")\"", Dakota.launcher() + "", image + "");
        get.environment().put("LC_ALL", "C");

        assertThat(new String(fs("ls").outBytes(), UTF_8)).isEqualTo("线程\n");
        assertThat(folder.resolve("a"))
                .hasBinaryContent(Child.run(get, new byte[0]).outBytes());
    }

    private Result fs(String command, Object... arguments) {
        return Dakota.run(Stream.concat(Stream.of("fs", command, image), Stream.of(arguments))
                .toArray());
    }

    private void smallImageWith(String name) throws IOException {
        fs("create", "--size", "1M").succeeded();
        fs("put", hostFile(name, 100)).succeeded();
    }

    private Path hostFile(String name, int size) throws IOException {
        byte[] contents = new byte[size];
        new Random(size).nextBytes(contents);
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.write(folder.resolve(name), contents);
    }

    private void patch(long address, byte... bytes) throws IOException {
        try (FileChannel file = FileChannel.open(image, StandardOpenOption.WRITE)) {
            file.write(ByteBuffer.wrap(bytes), address);
        }
    }
}
