package dakotaraptor.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what disk to attach. */
final class DiskFlags {
    @Option(names = "--disk", paramLabel = "IMAGE", description = "A disk image. Writes go through to it.")
    private @Nullable Path image;

    @Option(names = "--snapshot", description = "Discard writes, leaving the image as it is.")
    private boolean snapshot;

    boolean namesImage() {
        return image != null;
    }

    /** Opens the image, or a throw-away copy of the default image if none is named. */
    OpenDisk open() {
        return image == null ? OpenDisk.defaultImage() : OpenDisk.of(image, snapshot);
    }

    /** The named image, as a disk that refuses writes. */
    OpenDisk openReadOnly() {
        return OpenDisk.readOnly(Objects.requireNonNull(image));
    }

    /** The flags with which another command gets the disk of {@link #openSnapshot}. */
    List<String> snapshotWords() {
        return image == null ? List.of() : List.of("--disk", image.toString(), "--snapshot");
    }

    /** Opens it as if {@code --snapshot} had been given. */
    OpenDisk openSnapshot() {
        return image == null ? OpenDisk.defaultImage() : OpenDisk.of(image, true);
    }
}
