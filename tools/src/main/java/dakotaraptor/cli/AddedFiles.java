package dakotaraptor.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag that puts host files on the disk before our kernel boots. */
final class AddedFiles {
    @Option(
            names = "--add",
            paramLabel = "FILE",
            description = "Put a host file on the disk under its base name. May be repeated.")
    private List<Path> files = new ArrayList<>();

    /** The flags again, for another command. */
    List<String> words() {
        List<String> words = new ArrayList<>();
        files.forEach(file -> words.addAll(List.of("--add", file.toString())));
        return words;
    }

    /** Checks the file system, and then stores the added files and {@code more}. */
    void prepare(OpenDisk disk, List<Path> more) {
        disk.checkFileSystem();
        List<Path> all = new ArrayList<>(files);
        all.addAll(more);
        if (!all.isEmpty()) {
            disk.files().put(all);
        }
    }
}
