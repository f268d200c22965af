package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules of {@code user/Makefile}, tried on a copy whose path has a space in it. */
class UserBuildTest {
    private static final String NO_COMPILER = "RISCV_CC=no-such-compiler";

    /** A student's first try: it has a warning, and a function with the name of one of the library's. */
    private static final String STUDENT = """
            #include <stdio.h>
            int sleep(int hours) { int unused; return hours + 1; }
            int main() { printf("slept %d\\n", sleep(7)); }
            """;

    @TempDir
    private Path folder;

    private UserFolder user;

    @BeforeEach
    void copy() throws IOException {
        user = UserFolder.CHECKOUT.copyTo(folder.resolve("my checkout/user"));
    }

    private void append(String name, String text) throws IOException {
        Files.writeString(user.resolve(name), text, StandardOpenOption.APPEND);
    }

    private static String run(Path elf) {
        return Dakota.run("exec", elf).succeeded();
    }

    @Test
    void aFreshCloneNeedsNoCompiler() {
        assertThat(user.make(NO_COMPILER)).isEqualTo(new Result(0, "", ""));
    }

    @Test
    void aChangedSourceWithNoCompilerNamesTheRemedyEveryTime() throws IOException {
        append("threads.c", "\n");
        Files.setLastModifiedTime(user.resolve("threads.c"), FileTime.fromMillis(0));
        for (int attempt = 0; attempt < 2; attempt++) {
            Result result = user.make(NO_COMPILER);
            assertThat(result.status()).isNotZero();
            assertThat(result.err()).contains("threads.c has changed", "make tools");
        }
    }

    @Test
    void aDeletedSourceTakesItsElfAlong() throws IOException {
        Files.delete(user.resolve("threads.c"));
        user.make(NO_COMPILER).succeeded();
        assertThat(user.resolve("bin/threads")).doesNotExist();
        assertThat(user.resolve("bin.sha256")).content().doesNotContain("bin/threads\n");
    }

    @Test
    void aNameThatTheDiskCannotHoldIsRefused() throws IOException {
        Path tooLong = Files.writeString(user.resolve("x".repeat(28) + ".c"), STUDENT);
        assertThat(user.make().err()).contains("at most 27 bytes");
        Files.move(tooLong, user.resolve("my program.c"));
        assertThat(user.make().err()).contains("rename 'my program'");
    }

    @Test
    void onlyWhatChangedIsCompiled() throws IOException {
        OutsideTool.cross("gcc");
        FileTime longAgo = FileTime.fromMillis(0);
        for (String program : new String[] {"adder", "threads"}) {
            Files.setLastModifiedTime(user.resolve("bin/" + program), longAgo);
        }
        append("adder.h", "\n");
        Files.writeString(user.resolve("mine.c"), STUDENT);
        Files.write(user.resolve("bin/hello_world"), Files.readAllBytes(user.resolve("bin/yield")));

        Result result = user.make();
        assertThat(result.succeeded()).isEmpty();
        assertThat(result.err()).contains("mine.c", "warning");
        assertThat(Files.getLastModifiedTime(user.resolve("bin/adder"))).isNotEqualTo(longAgo);
        assertThat(Files.getLastModifiedTime(user.resolve("bin/threads"))).isEqualTo(longAgo);
        assertThat(run(user.resolve("bin/mine"))).isEqualTo("slept 8\n");
        assertThat(run(user.resolve("bin/hello_world"))).startsWith("Hello world");
        user.make(NO_COMPILER).succeeded();

        append("threads.c", "static int unused;\n");
        assertThat(user.make().err()).as("a warning in one of ours").contains("error");
        assertThat(user.make(NO_COMPILER).status()).as("after a failed build").isNotZero();
    }

    @Test
    void theCheckedInElfsAreWhatTheSourcesGiveAtAnyPath() throws IOException {
        // Another release of the compiler gives other bytes.
        String version = OutsideTool.require("riscv64-unknown-elf-gcc")
                .run("-dumpversion")
                .succeeded();
        assumeThat(version).as("the compiler that built user/bin").startsWith("12.2");
        user.make("verify").succeeded();

        // With a hash that matches, only compiling can tell that this is the wrong program.
        Files.write(user.resolve("bin/adder"), Files.readAllBytes(user.resolve("bin/yield")));
        String hashes = Files.readString(user.resolve("bin.sha256"));
        String hashOfYield =
                hashes.substring(hashes.indexOf("  bin/yield\n") - 64).substring(0, 64);
        Files.writeString(user.resolve("bin.sha256"), hashes.replaceFirst("\\w+(?=  bin/adder\n)", hashOfYield));
        assertThat(user.make("verify").err()).contains("bin/adder is not what");
    }

    @Test
    void appBuildsFromAnywhereWithDebugInformation() throws IOException {
        OutsideTool readelf = OutsideTool.cross("readelf");
        OutsideTool.cross("gcc");
        Path home = Files.createDirectory(folder.resolve("my work"));
        Files.writeString(home.resolve("it's mine.c"), STUDENT);
        ProcessBuilder make = user.command("app", "SRC=it's mine.c").directory(home.toFile());
        make.environment().put("PWD", home.toString());
        make.environment().put("CFLAGS", "-march=for-the-host");

        String printed = Child.run(make, new byte[0]).succeeded();
        assertThat(printed).hasLineCount(1);
        assertThat(run(Path.of(printed.strip()))).isEqualTo("slept 8\n");
        assertThat(readelf.run("-S", printed.strip()).succeeded()).contains(".debug_line");

        Path debug = Path.of(user.make("debug", "APP=user_shell").succeeded().strip());
        assertThat(readelf.run("-S", debug).succeeded()).contains(".debug_line");
        assertThat(readelf.run("-S", user.resolve("bin/user_shell")).succeeded())
                .contains(".symtab")
                .doesNotContain(".debug");
    }

    @Test
    void appAndDebugSayWhatIsMissing() {
        assertThat(user.make("app").err()).contains("SRC=");
        assertThat(user.make("app", "SRC=absent.c").err()).contains("no file absent.c");
        assertThat(user.make("app", "SRC=threads.c", NO_COMPILER).err()).contains("make tools");
        assertThat(user.make("debug", "APP=absent").err()).contains("no program absent");
    }

    @Test
    void clangBuildsEveryProgram() throws IOException {
        OutsideTool.require("clang");
        OutsideTool.require("ld.lld");
        append("lib/start.c", "\n");
        assertThat(user.make("RISCV_CC=clang")).isEqualTo(new Result(0, "", ""));
        assertThat(run(user.resolve("bin/stackful_coroutine"))).endsWith("stackful_coroutine passed!\n");
    }
}
