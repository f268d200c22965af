package dakotaraptor.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dakotaraptor.easyfs.CheckReport;
import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.easyfs.Inode;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code dakota fs}: disk images from the host. A name on an image is only ever compared or printed, and never becomes
 * a path.
 */
@Command(
        name = "fs",
        synopsisSubcommandLabel = "COMMAND",
        description = "Create, read, change and check disk images.",
        subcommands = FsCreateCommand.class)
final class FsCommand implements Callable<Integer> {
    /** The status of {@code check} for an image that {@code --repair} would make clean. */
    private static final int LEAKS_FOUND = 1;

    @Override
    public Integer call() {
        throw new CommandFailure("fs needs one of create, ls, put, get, rm and check (see 'dakota fs --help')");
    }

    @Command(description = "Print the names of the files, one a line.")
    int ls(
            @Parameters(paramLabel = "IMAGE", description = "The disk image.") Path path,
            @Option(
                            names = {"-l", "--long"},
                            description = "Put the size in bytes before each name.")
                    boolean sizes) {
        return open(path, true, (image, fs) -> {
            for (FileName name : fs.list()) {
                println(sizes ? String.format("%7d %s", file(fs, name).size(), name) : name.toString());
            }
            refuse(image, fs.damage());
            return 0;
        });
    }

    @Command(description = "Store host files under their base names, replacing files of those names.")
    int put(
            @Parameters(paramLabel = "IMAGE", description = "The disk image.") Path path,
            @Parameters(paramLabel = "FILE", arity = "1..*", description = "A file on the host.") List<Path> files) {
        DiskImage.inFile(path, false, image -> image.put(files));
        return 0;
    }

    @Command(description = "Write a file to standard output.")
    int get(
            @Parameters(paramLabel = "IMAGE", description = "The disk image.") Path path,
            @Parameters(paramLabel = "NAME", description = "A file on the image.") String typed) {
        return open(path, true, (image, fs) -> {
            FileName name = lookUp(image, fs, typed);
            // Damage elsewhere is no reason to withhold a sound file.
            refuse(
                    image,
                    fs.damage().stream().filter(d -> name.equals(d.file())).toList());
            write(file(fs, name).readAll());
            return 0;
        });
    }

    @Command(description = "Remove files.")
    int rm(
            @Parameters(paramLabel = "IMAGE", description = "The disk image.") Path path,
            @Parameters(paramLabel = "NAME", arity = "1..*", description = "A file on the image.") List<String> typed) {
        return open(path, false, (image, fs) -> {
            // All names are looked up first, so that a misspelt one removes nothing.
            for (FileName name :
                    typed.stream().map(t -> lookUp(image, fs, t)).distinct().toList()) {
                if (!fs.unlink(name)) {
                    throw image.failure("too full to rearrange its directory: remove a larger file before " + name);
                }
            }
            return 0;
        });
    }

    @Command(
            description = "Look for damage and for leaked space.",
            footer = "%nThe status is 0 for a clean image, 1 for one with leaks and 125 for a damaged one.")
    int check(
            @Parameters(paramLabel = "IMAGE", description = "The disk image.") Path path,
            @Option(names = "--repair", description = "Reclaim the leaks. Damage is never touched.") boolean repair) {
        return open(path, !repair, (image, fs) -> {
            CheckReport report = fs.check();
            report.damage().forEach(damage -> println(damage.message()));
            refuse(image, report.damage());
            if (report.hasLeaks() && !repair) {
                println(leaks(report) + ": no file is harmed, and --repair reclaims them");
                return LEAKS_FOUND;
            }
            if (report.hasLeaks()) {
                fs.repair();
                println("reclaimed " + leaks(report));
            }
            println("clean: " + count(fs.fileCount(), "file") + ", " + fs.freeBlocks() + " of " + fs.dataBlocks()
                    + " blocks free");
            return 0;
        });
    }

    private static int open(Path path, boolean readOnly, BiFunction<DiskImage, EasyFileSystem, Integer> work) {
        return DiskImage.inFile(path, readOnly, image -> image.with(fs -> work.apply(image, fs)));
    }

    private static FileName lookUp(DiskImage image, EasyFileSystem fs, String typed) {
        FileName exact = FileName.of(typed);
        if (exact != null && fs.find(exact) != null) {
            return exact;
        }
        FileName spelt = onlyNameSpelt(typed, fs.list());
        if (spelt == null) {
            refuse(image, fs.damage());
            throw image.failure("no such file on the image: " + typed);
        }
        return spelt;
    }

    /**
     * Finds a name typed with the escapes that {@code ls} prints, or in a locale other than UTF-8, where the JVM has
     * decoded its bytes into something else before we see them.
     */
    private static @Nullable FileName onlyNameSpelt(String typed, List<FileName> names) {
        Charset locale = Charset.forName(System.getProperty("native.encoding"));
        List<FileName> matches = names.stream()
                .filter(name -> name.toString().equals(typed) || new String(name.bytes(), locale).equals(typed))
                .toList();
        return matches.size() == 1 ? matches.get(0) : null;
    }

    private static Inode file(EasyFileSystem fs, FileName name) {
        return Objects.requireNonNull(fs.find(name));
    }

    private static void refuse(DiskImage image, List<CheckReport.Damage> damage) {
        if (!damage.isEmpty()) {
            throw image.failure(damage.get(0).message());
        }
    }

    private static String leaks(CheckReport report) {
        return count(report.leakedBlocks(), "leaked block") + ", " + count(report.leakedInodes(), "leaked inode")
                + (report.dirtyBlocks() == 0 ? "" : ", " + count(report.dirtyBlocks(), "unzeroed free block"));
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    private static void println(String line) {
        write((line + "\n").getBytes(UTF_8));
    }

    /** Not {@code System.out}, which would hide a full disk from whoever redirected us to it. */
    private static void write(byte[] bytes) {
        try {
            new FileOutputStream(FileDescriptor.out).write(bytes);
        } catch (IOException e) {
            throw new CommandFailure("standard output", e);
        }
    }
}
