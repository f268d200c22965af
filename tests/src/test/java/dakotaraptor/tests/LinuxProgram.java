package dakotaraptor.tests;

import java.nio.file.Files;
import java.nio.file.Path;

/** A source under tests/programs that is linked with the C library of a Linux toolchain. */
record LinuxProgram(Path source) {
    static LinuxProgram named(String name) {
        return new LinuxProgram(Dakota.ROOT.resolve("tests/programs/linux/" + name + ".c"));
    }

    /** Returns the ELF in {@code folder}, compiling it if it is not there yet. */
    Path compile(Path folder) {
        String name = source.getFileName().toString();
        Path elf = folder.resolve(name.substring(0, name.lastIndexOf('.')));
        if (!Files.exists(elf)) {
            OutsideTool.linuxCross(name.endsWith(".c") ? "gcc" : "g++")
                    .run("-static", "-pthread", "-O1", "-g", "-Wall", "-Wextra", "-Werror", source, "-o", elf, "-lm")
                    .succeeded();
        }
        return elf;
    }
}
