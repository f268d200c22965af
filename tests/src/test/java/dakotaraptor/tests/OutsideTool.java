package dakotaraptor.tests;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A program that is not ours: {@code OutsideTool.require("dtc").run("-I", "dtb", file)}. A test that needs a missing
 * one is skipped with the reason, or fails when {@code CI=true}.
 */
public record OutsideTool(Path path) {
    /** Finds the first of these names on the search path. */
    public static OutsideTool require(String... names) {
        for (String name : names) {
            for (String folder : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator)) {
                Path candidate = Path.of(folder, name);
                if (Files.isRegularFile(candidate) && Files.isExecutable(candidate)) {
                    return new OutsideTool(candidate);
                }
            }
        }
        return missing(String.join(" or ", names) + " is not installed");
    }

    /** One of the GNU cross tools, such as {@code gcc} or {@code objdump}, under any of its usual names. */
    public static OutsideTool cross(String tool) {
        return require(
                "riscv64-unknown-elf-" + tool,
                "riscv64-elf-" + tool,
                "riscv-none-elf-" + tool,
                "riscv64-linux-gnu-" + tool);
    }

    /** A GNU cross tool that comes with a C library for Linux: {@code gcc} or {@code g++}. */
    public static OutsideTool linuxCross(String tool) {
        return require("riscv64-linux-gnu-" + tool, "riscv64-unknown-linux-gnu-" + tool);
    }

    /** QEMU's runner of Linux programs, which hands their system calls to the host's kernel. */
    public static OutsideTool qemuUser() {
        return require("qemu-riscv64", "qemu-riscv64-static");
    }

    /** A file that the named package installs, such as a firmware image. */
    public static Path requireFile(String path, String packageName) {
        return Files.isReadable(Path.of(path)) ? Path.of(path) : missing(path + " is missing: install " + packageName);
    }

    private static <T> T missing(String reason) {
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason);
        }
        return abort(reason);
    }

    /** Arguments may be strings, paths or numbers. */
    public ProcessBuilder command(Object... arguments) {
        List<String> words = new ArrayList<>(List.of(path.toString()));
        for (Object argument : arguments) {
            words.add(argument.toString());
        }
        return new ProcessBuilder(words);
    }

    /** Runs it to its end with no input. */
    public Result run(Object... arguments) {
        return Child.run(command(arguments), new byte[0]);
    }

    /** Starts it for a conversation. */
    public Child start(Object... arguments) {
        return new Child(command(arguments));
    }
}
