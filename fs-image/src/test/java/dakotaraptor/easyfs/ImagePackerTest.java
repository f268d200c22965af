package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.TestDisk.name;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default image has the programs in {@code user/bin}, and cannot be made from stale ones. */
class ImagePackerTest {
    @TempDir
    Path user;

    @BeforeEach
    void compile() throws Exception {
        StringBuilder hashes = new StringBuilder();
        for (String path : new String[] {"bin/b", "bin/a", "a.c", "b.c", "lib/start.c"}) {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(write(path, path + "\n")));
            hashes.append(HexFormat.of().formatHex(hash))
                    .append("  ")
                    .append(path)
                    .append('\n');
        }
        write("bin.sha256", hashes.toString());
    }

    @Test
    void theDefaultImageIsWhatTheCheckedInProgramsGive() throws IOException {
        Path programs = Path.of("..", "user");
        assertThat(DefaultImage.prefix()).isEqualTo(ImagePacker.pack(programs));

        EasyFileSystem fs = open(DefaultImage.prefix());
        assertThat(fs.check().isClean()).isTrue();
        assertThat(fs.dataBlocks()).isEqualTo(31_734);
        assertThat(fs.list()).contains(name("initproc"), name("user_shell"));
        for (FileName name : fs.list()) {
            assertThat(programs.resolve("bin/" + name))
                    .hasBinaryContent(fs.find(name).readAll());
        }
    }

    @Test
    void programsAreInTheOrderOfTheirNames() throws IOException {
        assertThat(open(ImagePacker.pack(user)).list()).containsExactly(name("a"), name("b"));
    }

    @ParameterizedTest
    @CsvSource({
        "a.c, has changed",
        "lib/start.c, has changed",
        "bin/a, has changed",
        "bin.sha256, has changed",
        "c.c, is new",
        "include/sys/x.h, is new",
        "bin/c, is new"
    })
    void aChangeStopsTheBuild(String path, String how) throws IOException {
        write(path, "edited\n");
        assertThatIOException()
                .isThrownBy(() -> ImagePacker.pack(user))
                .withMessageContainingAll("user/" + path + " " + how, "make -C user");
    }

    @Test
    void aFailedBuildLeavesNoOlderImage(@TempDir Path classes) throws IOException {
        String[] arguments = {user.toString(), classes.toString()};
        Path image = classes.resolve("dakotaraptor/easyfs/default.img");
        ImagePacker.main(arguments);
        assertThat(image).exists();

        Files.delete(user.resolve("b.c"));
        assertThatIOException().isThrownBy(() -> ImagePacker.main(arguments)).withMessageContaining("b.c is gone");
        assertThat(image).doesNotExist();
    }

    @Test
    void lineEndsAndStrayFilesAreNoChange() throws IOException {
        byte[] image = ImagePacker.pack(user);
        write("a.c", "a.c\r\n");
        write("bin.sha256", Files.readString(user.resolve("bin.sha256")).replace("\n", "\r\n"));
        write("bin/.DS_Store", "");
        write(".#a.c", "");
        write("notes.txt", "");

        assertThat(ImagePacker.pack(user)).isEqualTo(image);
    }

    private Path write(String path, String text) throws IOException {
        Files.createDirectories(user.resolve(path).getParent());
        return Files.writeString(user.resolve(path), text);
    }

    private static EasyFileSystem open(byte[] prefix) {
        TestDisk disk = new TestDisk(DefaultImage.BLOCKS);
        for (int start = 0; start < prefix.length; start += 512) {
            disk.writeBlock(start / 512, Arrays.copyOfRange(prefix, start, start + 512));
        }
        return disk.open();
    }
}
