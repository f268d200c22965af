package dakotaraptor.cli;

import dakotaraptor.compile.Builder;
import dakotaraptor.compile.CompileException;
import dakotaraptor.compile.Library;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.easyfs.Inode;
import dakotaraptor.explore.schedule.Tokens;
import dakotaraptor.linux.LinuxOptions;
import dakotaraptor.linux.ProgramKind;
import dakotaraptor.linux.abi.HostProgram;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.elf.BadElfException;
import dakotaraptor.vm.elf.ElfFile;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code PROGRAM [ARG...]}: a name on the disk, or an ELF or a source on the host, and the words that are its own. */
final class ProgramWords {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "PROGRAM",
            description = "A C or C++ source; a name on the disk; or, with a '/', an ELF on the host.")
    private String program = "";

    @Parameters(index = "1..*", paramLabel = "ARG", description = "The program's arguments.")
    private List<String> arguments = new ArrayList<>();

    @Option(
            names = "--abi",
            paramLabel = "KIND",
            description = "Whose system calls PROGRAM makes: linux or book (default: judge by its C library).")
    private @Nullable ProgramKind abi;

    private @Nullable Path compiled;
    private @Nullable HostProgram offDisk;

    /** The name on the disk. */
    String name() {
        return isOnHost() ? String.valueOf(hostFile().getFileName()) : program;
    }

    /** The words as they were typed. */
    List<String> words() {
        return withArguments(program);
    }

    /** The words as the program gets them. */
    List<String> argv() {
        return withArguments(name());
    }

    /** The flags again, for another command. */
    List<String> flagWords() {
        return abi == null ? List.of() : List.of("--abi", abi.name().toLowerCase(Locale.ROOT));
    }

    BootOptions bootOptions() {
        return linux().attach(BootOptions.program(name(), argv()));
    }

    /** What the kernel needs to find the program, once that has been installed, and to know its kind. */
    LinuxOptions linux() {
        LinuxOptions options = offDisk == null ? LinuxOptions.DEFAULT : LinuxOptions.DEFAULT.withHost(offDisk);
        return abi == null ? options : options.withKind(name(), abi);
    }

    /** The schedule tokens of this program, whose file is {@code elf}. */
    Tokens tokens(ElfFile elf) {
        return new Tokens(Version.text(), elf.bytes(), argv());
    }

    /** Readies the disk and returns the program. Of the host's, only a book's program that fits goes on the disk. */
    ElfFile install(OpenDisk disk, AddedFiles added) {
        if (isOnHost()) {
            ElfFile elf = parse(read(hostFile()));
            boolean fits = FileName.of(name()) != null && elf.bytes().length <= Inode.MAX_SIZE;
            if (!fits || (abi == null ? ProgramKind.of(elf) : abi) == ProgramKind.LINUX) {
                offDisk = new HostProgram(name(), elf);
            }
            added.prepare(disk, offDisk == null ? List.of(hostFile()) : List.of());
            return elf;
        }
        added.prepare(disk, List.of());
        FileName name = FileName.of(program);
        return parse(disk.files().with(fs -> {
            Inode file = name == null ? null : fs.find(name);
            if (file == null) {
                String hint = Files.isRegularFile(Path.of(program))
                        ? "; for the host's file, write ./" + program
                        : Spelling.hint(program, fs.list());
                if (Builder.isSource(program)) {
                    throw new CommandFailure(program + ": no such file");
                }
                throw disk.files().failure("there is no program '" + program + "'" + hint);
            }
            return file.readAll();
        }));
    }

    private static byte[] read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            // A pipe or a device has no size to ask for, so the limit also applies to what comes out.
            byte[] contents =
                    Files.size(file) > HostProgram.MOST_BYTES ? null : in.readNBytes(HostProgram.MOST_BYTES + 1);
            if (contents == null || contents.length > HostProgram.MOST_BYTES) {
                throw new CommandFailure(
                        file + ": too large; a program has at most " + SizeConverter.format(HostProgram.MOST_BYTES));
            }
            return contents;
        } catch (IOException e) {
            throw new CommandFailure(file, e);
        }
    }

    private ElfFile parse(byte[] bytes) {
        try {
            return ElfFile.parse(bytes);
        } catch (BadElfException e) {
            throw new CommandFailure(program + ": " + e.getMessage());
        }
    }

    /** The ELF on the host. A source is compiled when this is first asked. */
    private Path hostFile() {
        if (compiled == null && isSource()) {
            try {
                compiled = CcCommand.builder().program(program, abi == null ? null : Library.valueOf(abi.name()));
            } catch (CompileException e) {
                throw new CommandFailure(String.valueOf(e.getMessage()));
            } catch (IOException e) {
                throw new CommandFailure(CommandFailure.describe(e));
            }
        }
        return compiled == null ? Path.of(program) : compiled;
    }

    private boolean isSource() {
        return Builder.isSource(program) && Files.isRegularFile(Path.of(program));
    }

    private boolean isOnHost() {
        return isSource() || program.contains("/") || program.contains(File.separator);
    }

    private List<String> withArguments(String first) {
        List<String> words = new ArrayList<>(List.of(first));
        words.addAll(arguments);
        return words;
    }
}
