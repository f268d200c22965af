package dakotaraptor.tests;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The checkout's {@code user/}, or a copy that a test may change, and the {@code make} that builds in it. */
record UserFolder(Path path) {
    static final UserFolder CHECKOUT = new UserFolder(Dakota.ROOT.resolve("user"));

    /** Copies it as a fresh clone would have it: with new time stamps, and nothing built. */
    UserFolder copyTo(Path target) throws IOException {
        Files.createDirectories(target.getParent());
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file :
                    files.filter(f -> !f.startsWith(path.resolve("target"))).toList()) {
                Files.copy(file, target.resolve(path.relativize(file)));
            }
        }
        return new UserFolder(target);
    }

    Path resolve(String name) {
        return path.resolve(name);
    }

    ProcessBuilder command(String... words) {
        ProcessBuilder builder = OutsideTool.require("make").command("-s", "--no-print-directory", "-C", path);
        builder.command().addAll(List.of(words));
        // These tests may themselves run under make, whose flags and variables must not reach this one.
        builder.environment().keySet().removeAll(List.of("MAKEFLAGS", "MFLAGS", "MAKELEVEL"));
        return builder;
    }

    Result make(String... words) {
        return Child.run(command(words), new byte[0]);
    }

    /** Builds a C file with {@code make app}, and returns the ELF. */
    Path app(Path source, String... settings) {
        OutsideTool.cross("gcc");
        ProcessBuilder builder = command("app", "SRC=" + source);
        builder.command().addAll(List.of(settings));
        return Path.of(Child.run(builder, new byte[0]).succeeded().strip());
    }
}
