package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The C library, through programs that {@code make app} builds. Most cases are in {@code tests/programs/library}. */
class LibraryTest {
    @TempDir
    private Path folder;

    private static Path cases(String name, String... settings) {
        return UserFolder.CHECKOUT.app(Dakota.ROOT.resolve("tests/programs/library/" + name + ".c"), settings);
    }

    private Path build(String name, String source) throws IOException {
        return UserFolder.CHECKOUT.app(Files.writeString(folder.resolve(name + ".c"), source));
    }

    private static String run(Path elf) {
        return Dakota.run("exec", "--clock", "virtual", elf).succeeded();
    }

    @ParameterizedTest
    @CsvSource({"text, 9", "heap, 6", "threading, 10", "posix_names, 4"})
    void everyCasePasses(String program, int count) {
        assertThat(run(cases(program))).endsWith(count + " passed\n");
    }

    @ParameterizedTest
    @CsvSource({"text, 9", "heap, 6", "threading, 10", "posix_names, 4"})
    void everyCasePassesWithClang(String program, int count) {
        OutsideTool.require("clang");
        OutsideTool.require("ld.lld");
        assertThat(run(cases(program, "RISCV_CC=clang"))).endsWith(count + " passed\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"CFLAGS=", "CFLAGS=-O2 -pipe", "RISCV_CC=clang"})
    void theRuntimeHoldsAndCallsALargeArrayAStackOverflow(String setting) {
        if (setting.endsWith("clang")) {
            OutsideTool.require("clang");
            OutsideTool.require("ld.lld");
        }
        String output = run(cases("runtime", setting));
        assertThat(output).endsWith("5 passed\n");
        assertThat(output.lines().filter(line -> line.contains("(stack overflow)")))
                .hasSize(3);
    }

    @Test
    void aProgramInPlainCMayUseTheNamesOfPosix() {
        Result result = Dakota.pipe("first second\n", "exec", cases("iso_names"));
        assertThat(result.out()).startsWith("first\n[kernel] Aborted");
    }

    /** The chapter's example takes these liberties: main is void, and the thread's function returns nothing. */
    @Test
    void aLooselyWrittenPthreadProgramBuildsAndRuns() throws IOException {
        Path elf = build("loose", """
                #include <stdio.h>
                #include <pthread.h>
                void *greet(void *name) { printf("hello %s\\n", (char *)name); }
                void main() {
                    pthread_t one, two;
                    pthread_create(&one, NULL, greet, "one");
                    pthread_create(&two, NULL, greet, "two");
                    pthread_join(one, NULL);
                    pthread_join(two, NULL);
                    return;
                }
                """);
        assertThat(run(elf).lines()).containsExactlyInAnyOrder("hello one", "hello two");
    }

    @Test
    void threadsNeverTearEachOthersLines() throws IOException {
        Path elf = build("lines", """
                #include <stdio.h>
                #include <user_lib.h>
                static void print(void *width) {
                    for (int i = 0; i < 1000; i++) printf("<%0*d>\\n", (int)(long)width, 0);
                }
                int main(void) {
                    int narrow = thread_create(print, (void *)200), wide = thread_create(print, (void *)300);
                    return waittid(narrow) + waittid(wide);
                }
                """);
        String narrow = "<" + "0".repeat(200) + ">";
        String wide = "<" + "0".repeat(300) + ">";
        String output = run(elf);
        assertThat(output.lines()).hasSize(2000).containsOnly(narrow, wide);
        assertThat(output).as("the threads took turns").contains(wide + "\n" + narrow);
    }

    @Test
    void sleepCountsSecondsWithoutTheBooksHeader() throws IOException {
        Path elf = build("nap", """
                #include <stdio.h>
                #include <time.h>
                #include <unistd.h>
                int main(void) { sleep(3); printf("%ld\\n", time(NULL)); }
                """);
        assertThat(run(elf)).isEqualTo("3\n");
    }

    @Test
    void aProgramLeavesTheRestOfTheScriptToTheShell() throws IOException {
        Path elf = build("twice", """
                #include <stdio.h>
                int main(void) {
                    char line[20];
                    int number;
                    sscanf(fgets(line, sizeof line, stdin), "%d", &number);
                    printf("%d\\n", 2 * number);
                }
                """);
        assertThat(Dakota.pipe("echo a\r\ntwice\r\n21\r\necho b\r", "run", "--add", elf)
                        .succeeded())
                .startsWith(">> echo a\na\n>> twice\n42\n>> echo b\nb\n");
    }

    @Test
    void aFailedAssertionNamesItself() throws IOException {
        Result result = Dakota.run("exec", build("doubt", "#include <assert.h>\nint main(void) { assert(1 > 2); }\n"));
        assertThat(result.status()).isEqualTo(256 - 6);
        assertThat(result.out()).startsWith("doubt.c:2: main: assertion failed: 1 > 2\n");
    }
}
