package dakotaraptor.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** A C file of tests/programs, written against the bare system calls of rt.h. {@code PROGRAM NAME} runs one case. */
public record CaseProgram(String name) {
    private static final Path FOLDER = Dakota.ROOT.resolve("tests/programs");
    private static final Pattern CASE = Pattern.compile("^CASE\\((\\w+)\\)", Pattern.MULTILINE);

    public List<String> cases() {
        return casesIn(source());
    }

    static List<String> casesIn(Path source) {
        try {
            return CASE.matcher(Files.readString(source))
                    .results()
                    .map(match -> match.group(1))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the ELF in {@code folder}, compiling it if it is not there yet. */
    public Path compile(Path folder) {
        Path elf = folder.resolve(name);
        if (!Files.exists(elf)) {
            ProcessBuilder gcc = OutsideTool.cross("gcc").command("-T", FOLDER.resolve("user.ld"), source(), "-o", elf);
            gcc.command().addAll(List.of("-march=rv64gc", "-mabi=lp64d", "-mcmodel=medany", "-mno-relax", "-O2", "-g"));
            gcc.command().addAll(List.of("-ffreestanding", "-nostdlib", "-static", "-Wall", "-Wextra", "-Werror"));
            Child.run(gcc, new byte[0]).succeeded();
        }
        return elf;
    }

    private Path source() {
        return FOLDER.resolve(name + ".c");
    }
}
