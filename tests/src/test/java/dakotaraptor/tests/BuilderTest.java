package dakotaraptor.tests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dakotaraptor.compile.Builder;
import dakotaraptor.compile.CompileException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which compiler and library a source gets, and when the cache may answer for them. */
class BuilderTest {
    private static final String MAIN = "int main(void) { return 0; }\n";
    private static final String SAYS_WORD = "#include \"word.h\"\nconst char *word = WORD;\n" + MAIN;
    private static final String GLIBC = "__libc_start_main";

    /** Shared, so that the book's library is compiled once. */
    @TempDir
    static Path cache;

    @TempDir
    Path top;

    private Path folder;
    private final Map<String, String> environment = new HashMap<>();
    private final List<String> notices = new ArrayList<>();

    @BeforeEach
    void chooseAnAwkwardFolder() throws IOException {
        folder = Files.createDirectory(top.resolve("lab #1 $x"));
        environment.put("PATH", OutsideTool.linuxCross("gcc").path().getParent().toString());
        environment.put("DAKOTA_CACHE", cache.toString());
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path build(Path source) throws IOException, CompileException {
        return new Builder(environment, notices::add).program(source.toString(), null);
    }

    private String contents(Path source) throws IOException, CompileException {
        return Files.readString(build(source), ISO_8859_1);
    }

    /** A command in a folder of its own, which notes each of its runs in {@code runs} and then becomes {@code tool}. */
    private Path wrapper(String name, OutsideTool tool, String flags) throws IOException {
        Path script = Files.createDirectories(top.resolve("bin")).resolve(name);
        Files.writeString(
                script, "#!/bin/sh\necho >>'%s'\nexec '%s' %s \"$@\"\n".formatted(runs(), tool.path(), flags));
        assertThat(script.toFile().setExecutable(true)).isTrue();
        return script;
    }

    private Path runs() {
        return top.resolve("runs");
    }

    @Test
    void anUnchangedSourceStartsNoCompilerAndAnotherCompilerOrItsFlagsCount() throws Exception {
        Path source = write("a.c", "const char *word = WORD;\n" + MAIN);
        Path compiler = wrapper("cc", OutsideTool.linuxCross("gcc"), "-DWORD='\"first\"'");
        environment.put("RISCV_LINUX_CC", compiler.toString());
        Path elf = build(source);
        Files.delete(runs());
        assertThat(build(source)).isEqualTo(elf).hasFileName("a");
        assertThat(runs()).doesNotExist();

        wrapper("cc", OutsideTool.linuxCross("gcc"), "-DWORD='\"by the other compiler\"'");
        assertThat(contents(source).contains("by the other compiler")).isTrue();
        environment.put("RISCV_LINUX_CC", compiler + " -w -DWORD=\"by_a_flag\"");
        assertThat(contents(source).contains("by_a_flag")).isTrue();
    }

    @Test
    void aHeaderCountsEvenIfItKeepsItsSizeAndTime() throws Exception {
        write("word.h", "#include \"inner.h\"\n");
        Path inner = write("inner.h", "#define WORD \"version one\"\n");
        Path source = write("a.c", SAYS_WORD);
        assertThat(contents(source).contains("version one")).isTrue();
        FileTime time = Files.getLastModifiedTime(inner);
        Files.setLastModifiedTime(write("inner.h", "#define WORD \"version two\"\n"), time);
        assertThat(contents(source).contains("version two")).isTrue();
    }

    @Test
    void aNewHeaderThatHidesTheSystemsCounts() throws Exception {
        Path source = write("a.c", "#include \"semaphore.h\"\n" + MAIN);
        build(source);
        write("semaphore.h", "const char *word = \"my own semaphores\";\n");
        assertThat(contents(source).contains("my own semaphores")).isTrue();
    }

    @Test
    void aLibraryThatTheLinkerReadCounts() throws Exception {
        Path object = top.resolve("word.o");
        environment.put("RISCV_LINUX_CC", OutsideTool.linuxCross("gcc").path() + " " + object);
        Path source = write("a.c", MAIN);
        for (String word : List.of("version one", "version two")) {
            Path part = write("word.c", "const char *word = \"" + word + "\";");
            OutsideTool.linuxCross("gcc").run("-c", part, "-o", object).succeeded();
            assertThat(contents(source).contains(word)).isTrue();
        }
    }

    @Test
    void runsSideBySideGetTheSameWholeProgram() throws Exception {
        Path source = write("a.c", MAIN);
        Callable<Integer> run = () -> contents(source).hashCode();
        ExecutorService threads = Executors.newFixedThreadPool(4);
        List<Integer> hashes = new ArrayList<>();
        for (Future<Integer> hash : threads.invokeAll(Collections.nCopies(4, run))) {
            hashes.add(hash.get());
        }
        threads.shutdown();
        assertThat(hashes).containsOnly(run.call());
    }

    @Test
    void aProgramThatWasCleanedAwayIsBuiltAgainWithTheSameBytes() throws Exception {
        Path source = write("a.c", MAIN);
        byte[] first = Files.readAllBytes(build(source));
        Files.delete(build(source));
        assertThat(build(source)).hasBinaryContent(first);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "book  | #include <user_lib.h>",
                "book  | #include \"mine.h\"",
                "book  | #include <syscall.h>;#include <stdatomic.h>;int call = SYS_YIELD",
                "linux | #include <syscall.h>;int call = SYS_gettid",
                "linux | #include <syscall.h>;#include <sys/mman.h>",
                "linux | #include <sys/syscall.h>",
                "linux | // #include <user_lib.h>;#if 0;#include <dakota.h>;#endif"
            })
    void whatASourceIncludesChoosesItsLibrary(String library, String lines) throws Exception {
        write("mine.h", "#include <dakota.h>\n");
        Path source = write("a.c", lines.replace(";", "\n") + "\n;" + MAIN);
        assertThat(contents(source).contains(GLIBC)).isEqualTo(library.equals("linux"));
        assertThat(notices).isEmpty();
    }

    @Test
    void withOnlyABareMetalCompilerItFallsBackAndSaysSoEachTime() throws Exception {
        Path compiler = wrapper("riscv64-elf-gcc", OutsideTool.cross("gcc"), "");
        environment.put("PATH", compiler.getParent().toString());
        Path source = write("a.c", "#include <stdio.h>\n" + MAIN);
        assertThat(contents(source).contains(GLIBC)).isFalse();
        build(source);
        build(write("book.c", "#include <user_lib.h>\n" + MAIN));
        assertThat(notices).hasSize(2).allMatch(line -> line.contains("book's small C library"));
        assertThatThrownBy(() -> build(write("b.cpp", MAIN)))
                .hasMessageContainingAll("b.cpp needs a C++ compiler", "apt-get install g++-riscv64-linux-gnu");
    }

    @Test
    void withNoCompilerItNamesTheCommandThatInstallsOne() {
        environment.put("PATH", folder.toString());
        assertThatThrownBy(() -> build(write("a.c", MAIN)))
                .hasMessageContainingAll("apt-get install g++-riscv64-linux-gnu", "make tools");
        environment.put("RISCV_LINUX_CC", "nothing -O2");
        assertThatThrownBy(() -> build(write("a.c", MAIN)))
                .hasMessage("RISCV_LINUX_CC names nothing, and there is no such command");
    }

    @ParameterizedTest
    @CsvSource({"UTF-16, UTF-16", "x-UTF-16LE-BOM, UTF-16", "UTF-16LE, UTF-16", "UTF-16BE, UTF-16", "UTF-32LE, UTF-32"})
    void wideTextIsNamedAsSuch(String charset, String name) throws IOException {
        Path source = Files.writeString(folder.resolve("wide.c"), MAIN, Charset.forName(charset));
        assertThatThrownBy(() -> build(source)).hasMessageContaining("wide.c is in " + name);
        Files.writeString(folder.resolve("word.h"), "#define WORD 0\n", Charset.forName(charset));
        assertThatThrownBy(() -> build(write("a.c", SAYS_WORD))).hasMessageContaining("word.h is in " + name);
    }
}
