package dakotaraptor.explore.search;

import dakotaraptor.easyfs.DefaultImage;
import dakotaraptor.explore.run.Input;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Subject;
import dakotaraptor.linux.LinuxOptions;
import dakotaraptor.linux.abi.HostProgram;
import dakotaraptor.tests.Dakota;
import dakotaraptor.tests.OutsideTool;
import dakotaraptor.vm.device.MemoryDisk;
import dakotaraptor.vm.elf.BadElfException;
import dakotaraptor.vm.elf.ElfFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Builds the programs of tests/programs/explore, once for each C library. */
final class Programs {
    private final Path folder;
    private final Map<String, ElfFile> built = new HashMap<>();

    Programs(Path folder) {
        this.folder = folder;
    }

    /** The library is "linux" or "book", with flags for the compiler after it. */
    Subject subject(String library, String name, List<String> arguments, Rules rules) {
        List<String> argv = new ArrayList<>(List.of(name));
        argv.addAll(arguments);
        ElfFile elf = built.computeIfAbsent(name + library, key -> build(library, name));
        return new Subject(
                new MemoryDisk(DefaultImage.prefix(), DefaultImage.BLOCKS),
                argv,
                16 << 20,
                new Input(InputStream.nullInputStream()),
                false,
                rules,
                null,
                LinuxOptions.DEFAULT.withHost(new HostProgram(name, elf)));
    }

    private ElfFile build(String library, String name) {
        if (library.startsWith("linux")) {
            OutsideTool.linuxCross("gcc");
        } else {
            OutsideTool.require("riscv64-unknown-elf-gcc");
        }
        Path elf = folder.resolve(name + built.size());
        List<Object> command = new ArrayList<>(List.of("cc", "-o", elf, "-O2", "-Wall", "-Wextra", "-Werror", "--abi"));
        command.addAll(List.of(library.split(" ")));
        command.add(Dakota.ROOT.resolve("tests/programs/explore/" + name + ".c"));
        Dakota.run(command.toArray()).succeeded();
        try {
            return ElfFile.parse(Files.readAllBytes(elf));
        } catch (IOException | BadElfException e) {
            throw new AssertionError(e);
        }
    }
}
