package dakotaraptor.grade;

import dakotaraptor.easyfs.BlockDevice;
import dakotaraptor.easyfs.DefaultImage;
import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.vm.device.MemoryDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder of {@code labs/}: one program, {@code tests}, and the list of what to ask of it, {@code tests.txt}. */
record Lab(Path folder, List<Test> tests) {
    static final String PROGRAM = "tests";

    private static final String LIST = "tests.txt";
    private static final Pattern LINE =
            Pattern.compile("(\\w+)\\s+(\\d{1,6})\\s+(run|deadlock|explore)(?::(\\S+))?\\s+(.+)");

    /**
     * A line of the list.
     *
     * @param mode {@code run} if the program must exit with 0, {@code deadlock} if the kernel must report one, and
     *     {@code explore} if it must exit with 0 under many schedules
     */
    record Test(String name, int points, String mode, String scheduler, String claim) {
        List<String> argv() {
            return List.of(PROGRAM, name);
        }
    }

    static List<String> namesIn(Path labs) throws IOException {
        try (Stream<Path> folders = Files.list(labs)) {
            return folders.filter(folder -> Files.exists(folder.resolve(LIST)))
                    .map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    static Lab read(Path folder) throws IOException {
        List<Test> tests = new ArrayList<>();
        for (String line : Files.readAllLines(folder.resolve(LIST))) {
            Matcher words = LINE.matcher(line.strip());
            if (words.matches()) {
                String scheduler = words.group(4) == null ? "round-robin" : words.group(4);
                int points = Integer.parseInt(words.group(2));
                tests.add(new Test(words.group(1), points, words.group(3), scheduler, words.group(5)));
            } else if (!line.isBlank() && !line.startsWith("#")) {
                throw new IOException(folder.resolve(LIST) + ": not a name, points, a mode and a claim: " + line);
            }
        }
        return new Lab(folder, tests);
    }

    /** The default image, with the program on it. */
    MemoryDisk disk() throws IOException {
        MemoryDisk disk = new MemoryDisk(DefaultImage.prefix(), DefaultImage.BLOCKS);
        EasyFileSystem files = EasyFileSystem.open(new BlockDevice() {
            @Override
            public void readBlock(int blockId, byte[] into) {
                disk.read(blockId, into, 0, BLOCK_SIZE);
            }

            @Override
            public void writeBlock(int blockId, byte[] from) {
                disk.write(blockId, from, 0, BLOCK_SIZE);
            }
        });
        if (!files.put(FileName.of(PROGRAM), Files.readAllBytes(folder.resolve(PROGRAM)))) {
            throw new IOException("the default image has no room for " + folder.resolve(PROGRAM));
        }
        return disk;
    }
}
