package dakotaraptor.compile;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The folder in which builds are kept. An entry is made in a {@link Draft} and gets its name by one rename, so runs may
 * share the cache with no lock, and one that is killed leaves no half of an entry. An entry that is a folder never
 * changes: its name is a digest of all that went into it.
 *
 * <p>The entries that have gone unused for longest are removed once there are too many or they are too large. One that
 * was used a moment ago stays, since another run may be about to read it.
 */
final class BuildCache {
    static final long MOST_BYTES = 256L << 20;
    static final int MOST_ENTRIES = 1000;

    private static final Duration IN_USE = Duration.ofMinutes(1);
    private static final Duration ABANDONED = Duration.ofHours(1);
    private static final String DRAFT = "draft-";

    /** The user chooses the folder, and may keep other things in it. */
    private static final String OURS = "(lib|program|inputs)-[0-9a-f]{16}|" + DRAFT + "[0-9]+";

    private final Path folder;
    private final boolean lasts;

    private BuildCache(Path folder, boolean lasts) {
        this.folder = folder;
        this.lasts = lasts;
    }

    /** The user's cache. If that cannot be written, a temporary folder serves until the JVM ends. */
    static BuildCache open(Map<String, String> environment) throws IOException {
        Path wanted = location(environment).toAbsolutePath();
        if (isUsable(wanted)) {
            return new BuildCache(wanted.toRealPath(), true);
        }
        Path temporary = Files.createTempDirectory("dakota");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(temporary)));
        return new BuildCache(temporary, false);
    }

    private static Path location(Map<String, String> environment) {
        String own = environment.getOrDefault("DAKOTA_CACHE", "");
        String caches = environment.getOrDefault("XDG_CACHE_HOME", "");
        if (!own.isEmpty()) {
            return Path.of(own);
        }
        return caches.isEmpty()
                ? Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")), ".cache", "dakota")
                : Path.of(caches, "dakota");
    }

    private static boolean isUsable(Path folder) {
        try {
            return Files.isWritable(Files.isDirectory(folder) ? folder : Files.createDirectories(folder));
        } catch (IOException e) {
            return false;
        }
    }

    /** Whether the next run will find the same entries in the same place. */
    boolean lasts() {
        return lasts;
    }

    /** Where the entry of this name is, or would be. */
    Path place(String name) {
        return folder.resolve(name);
    }

    /** The entry, which now counts as used, or null. */
    @Nullable
    Path find(String name) {
        try {
            return Files.setLastModifiedTime(place(name), FileTime.fromMillis(System.currentTimeMillis()));
        } catch (IOException e) {
            return Files.exists(place(name)) ? place(name) : null;
        }
    }

    Draft draft() throws IOException {
        return new Draft(Files.createTempDirectory(folder, DRAFT));
    }

    /** An empty folder to work in. Closing it removes whatever has not been published. */
    final class Draft implements AutoCloseable {
        private final Path path;

        private Draft(Path path) {
            this.path = path;
        }

        Path path() {
            return path;
        }

        /** Makes the whole draft an entry. If another run was quicker, its entry is the same, and stays. */
        Path publish(String name) throws IOException {
            try {
                Files.move(path, place(name), StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                if (find(name) == null) {
                    throw e;
                }
            }
            return place(name);
        }

        /** Makes one file of the draft an entry, in the place of any other of that name. */
        void publishFile(Path file, String name) throws IOException {
            Files.move(file, place(name), StandardCopyOption.ATOMIC_MOVE);
        }

        @Override
        public void close() {
            delete(path);
        }
    }

    /** Removes an entry. It loses its name first, so nobody finds a part of it. */
    void remove(Path entry) {
        try (Draft bin = draft()) {
            Files.move(entry, bin.path().resolve("entry"), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            delete(entry); // The disk is full, or another run has removed it.
        }
    }

    private record Entry(Path path, Instant used, long bytes) {}

    /** Brings the cache back within its limits. */
    void trim() throws IOException {
        List<Entry> entries = new ArrayList<>();
        for (Path path : list(folder)) {
            if (path.getFileName().toString().matches(OURS)) {
                entries.add(new Entry(path, Instant.ofEpochMilli(path.toFile().lastModified()), size(path)));
            }
        }
        entries.sort(Comparator.comparing(Entry::used).reversed());
        Instant now = Instant.now();
        long bytes = 0;
        int count = 0;
        for (Entry entry : entries) {
            bytes += entry.bytes();
            count++;
            boolean isDraft = entry.path().getFileName().toString().startsWith(DRAFT);
            boolean idle = entry.used().plus(isDraft ? ABANDONED : IN_USE).isBefore(now);
            if (idle && (isDraft || bytes > MOST_BYTES || count > MOST_ENTRIES)) {
                remove(entry.path());
            }
        }
    }

    private static long size(Path path) {
        long bytes = path.toFile().length();
        for (Path child : list(path)) {
            bytes += size(child);
        }
        return bytes;
    }

    /** What cannot be removed now is tried again by a later {@link #trim}. */
    private static void delete(Path path) {
        list(path).forEach(BuildCache::delete);
        path.toFile().delete();
    }

    /** Nothing for a file or a link, or for a folder that another run has just removed. */
    private static List<Path> list(Path path) {
        List<Path> children = new ArrayList<>();
        if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            return children;
        }
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
            entries.forEach(children::add);
            return children;
        } catch (IOException gone) {
            return children;
        }
    }
}
