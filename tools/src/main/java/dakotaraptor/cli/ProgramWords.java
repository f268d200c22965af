package dakotaraptor.cli;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.easyfs.Inode;
import dakotaraptor.explore.schedule.Tokens;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.elf.BadElfException;
import dakotaraptor.vm.elf.ElfFile;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;

/** {@code PROGRAM [ARG...]}: a name on the disk or the path of an ELF on the host, and the words that are its own. */
final class ProgramWords {
    @Parameters(
            index = "0",
            paramLabel = "PROGRAM",
            description = "A name on the disk or, with a '/', an ELF on the host.")
    private String program = "";

    @Parameters(index = "1..*", paramLabel = "ARG", description = "The program's arguments.")
    private List<String> arguments = new ArrayList<>();

    /** The name on the disk. */
    String name() {
        return isOnHost() ? String.valueOf(Path.of(program).getFileName()) : program;
    }

    /** The words as they were typed. */
    List<String> words() {
        return withArguments(program);
    }

    /** The words as the program gets them. */
    List<String> argv() {
        return withArguments(name());
    }

    BootOptions bootOptions() {
        return BootOptions.program(name(), argv());
    }

    /** The schedule tokens of this program, whose file is {@code elf}. */
    Tokens tokens(ElfFile elf) {
        return new Tokens(Version.text(), elf.bytes(), argv());
    }

    /** Readies the disk and returns the program. */
    ElfFile install(OpenDisk disk, AddedFiles added) {
        if (isOnHost()) {
            ElfFile elf = parse(DiskImage.read(Path.of(program)));
            added.prepare(disk, List.of(Path.of(program)));
            return elf;
        }
        added.prepare(disk, List.of());
        FileName name = FileName.of(program);
        return parse(disk.files().with(fs -> {
            Inode file = name == null ? null : fs.find(name);
            if (file == null) {
                String hint = Files.isRegularFile(Path.of(program)) ? "; for the host's file, write ./" + program : "";
                throw disk.files().failure("there is no program '" + program + "'" + hint);
            }
            return file.readAll();
        }));
    }

    private ElfFile parse(byte[] bytes) {
        try {
            return ElfFile.parse(bytes);
        } catch (BadElfException e) {
            String hint = program.endsWith(".c") ? "; compile it with 'make app SRC=" + program + "'" : "";
            throw new CommandFailure(program + ": " + e.getMessage() + hint);
        }
    }

    private boolean isOnHost() {
        return program.contains("/") || program.contains(File.separator);
    }

    private List<String> withArguments(String first) {
        List<String> words = new ArrayList<>(List.of(first));
        words.addAll(arguments);
        return words;
    }
}
