package dakotaraptor.compile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildCacheTest {
    @TempDir
    Path folder;

    private BuildCache open() throws IOException {
        return BuildCache.open(Map.of("DAKOTA_CACHE", folder.toString()));
    }

    /** A file with a hole, last used this many seconds into 1970. */
    private Path old(String name, long bytes, long second) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
            file.setLength(bytes);
        }
        return Files.setLastModifiedTime(folder.resolve(name), FileTime.fromMillis(second * 1000));
    }

    private static String program(int number) {
        return "program-%016x".formatted(number);
    }

    @Test
    void theEntriesThatWentUnusedForLongestGoOnceItIsTooLarge() throws IOException {
        for (int i = 0; i < 5; i++) {
            old(program(i), BuildCache.MOST_BYTES / 3, i);
        }
        BuildCache cache = open();
        cache.find(program(0));
        cache.trim();
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(program(0), program(3), program(4));
    }

    @Test
    void theNumberOfEntriesIsBoundedToo() throws IOException {
        for (int i = 0; i < BuildCache.MOST_ENTRIES + 2; i++) {
            old(program(i), 0, i);
        }
        open().trim();
        assertThat(folder.toFile().list()).hasSize(BuildCache.MOST_ENTRIES).doesNotContain(program(0), program(1));
    }

    @Test
    void itKeepsWhatIsInUseAndWhatIsNotItsOwnButNotAnAbandonedDraft() throws IOException {
        old("thesis.pdf", 2 * BuildCache.MOST_BYTES, 0);
        old(program(1), 2 * BuildCache.MOST_BYTES, 0);
        old("draft-7", 0, 0);
        BuildCache cache = open();
        cache.find(program(1));
        try (BuildCache.Draft draft = cache.draft()) {
            cache.trim();
            assertThat(folder.toFile().list())
                    .containsExactlyInAnyOrder(
                            "thesis.pdf", program(1), draft.path().getFileName().toString());
        }
    }

    @Test
    void theFirstOfTwoEqualEntriesStays() throws IOException {
        BuildCache cache = open();
        for (String text : new String[] {"first", "second"}) {
            try (BuildCache.Draft draft = cache.draft()) {
                Files.writeString(draft.path().resolve("file"), text);
                assertThat(draft.publish(program(1)).resolve("file")).hasContent("first");
            }
        }
        assertThat(folder.toFile().list()).containsExactly(program(1));
    }
}
