package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code explore} and {@code exec} say of a program's mistakes, with glibc and with the book's library. */
class ReportTest {
    private static final Path C = Dakota.ROOT.resolve("tests/programs/warnings.c");
    private static final Path CXX = Dakota.ROOT.resolve("tests/programs/warnings.cpp");
    private static final Pattern REPLAY = Pattern.compile("^  dakota (exec .*)$", Pattern.MULTILINE);
    private static final int FOUND = 1;

    @TempDir
    static Path folder;

    /** The C program, for {@code glibc}, for {@code book}, or for glibc and {@code bare} of debug information. */
    private static Path program(String kind) {
        Path elf = folder.resolve(kind);
        if (Files.exists(elf)) {
            return elf;
        } else if (kind.equals("book")) {
            OutsideTool.cross("gcc");
            Dakota.run("cc", "--abi", "book", "-o", elf, C).succeeded();
        } else {
            boolean cxx = kind.equals("cxx");
            OutsideTool.linuxCross(cxx ? "g++" : "gcc")
                    .run(
                            "-Og",
                            kind.equals("bare") ? "-g0" : "-g",
                            "-Wall",
                            "-Wextra",
                            "-Werror",
                            "-static",
                            "-pthread",
                            "-o",
                            elf,
                            cxx ? CXX : C)
                    .succeeded();
        }
        return elf;
    }

    /** Such as {@code warnings.c:40}, for the line whose comment is {@code mark}. */
    private static String line(Path source, String mark) throws IOException {
        List<String> lines = Files.readAllLines(source);
        int index = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).matches(".*/[*/] " + mark + "( \\*/)?"))
                .findFirst()
                .orElseThrow();
        return source.getFileName() + ":" + (index + 1);
    }

    private static Result explore(int columns, Object... arguments) {
        ProcessBuilder command = Dakota.command("explore", "--timeout", 600);
        Stream.of(arguments).forEach(argument -> command.command().add(argument.toString()));
        command.environment().put("COLUMNS", columns == 0 ? "" : Integer.toString(columns));
        return Child.run(command, new byte[0]);
    }

    private static List<Result> replays(Result report) {
        return REPLAY.matcher(report.out())
                .results()
                .map(match -> Dakota.run((Object[]) match.group(1).split(" ", -1)))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "glibc | race_on_a_field | data race on accounts[2].balance | DEPOSIT",
                "book  | race_on_a_local | data race on race_on_a_local's mine.balance | DEPOSIT",
                "glibc | race_on_the_heap | allocated the block of 16 bytes | ALLOCATE",
                "glibc | lock_order | ledger -> vault -> ledger | SECOND CLERK",
                "book  | unlock | unlock of mutex vault, which another thread holds | UNLOCK",
                "glibc | use_after_free | use after free | USE FREE",
                "book  | left_deadlocked | waits for vault, held by a thread that has ended | LEFT"
            })
    void aWarningLeavesTheStatusAloneAndHasAReplay(String kind, String name, String words, String marks)
            throws IOException {
        Result report = explore(200, "--runs", 4, program(kind), name);
        assertThat(report.succeeded()).startsWith("No failure").contains("Warning: ", words);
        String replayed = replays(report).get(0).err();
        assertThat(replayed).containsIgnoringWhitespaces(words);
        for (String mark : marks.split(" ", -1)) {
            assertThat(report.out()).contains(line(C, mark) + " in ");
            assertThat(replayed).contains(line(C, mark));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "glibc, unlock, unlock",
        "book, lock_order, lock_order",
        "book, use_after_free, use_after_free",
        "glibc, left_deadlocked, left_deadlocked",
        "book, race_on_a_field, race"
    })
    void underStrictAWarningFails(String kind, String name, String failure) {
        Result report = explore(0, "--strict", "--json", program(kind), name);
        assertThat(report.status()).as(report.toString()).isEqualTo(FOUND);
        assertThat(report.out())
                .contains(
                        "\"result\":\"fail\"", "\"failure\":\"" + failure + "\"", "\"view\":\"dakota view --schedule ")
                .contains("\"warnings\":[{\"kind\":\"" + failure + "\"", "\"file\":\"warnings.c\"");
    }

    @ParameterizedTest
    @CsvSource({
        "book, safe_atomic",
        "bare, safe_relaxed_store",
        "glibc, safe_gate",
        "glibc, safe_heap",
        "glibc, safe_pipe",
        "glibc, safe_idle_worker",
        "cxx, safe"
    })
    void aCorrectProgramDrawsNoWarning(String kind, String name) {
        assertThat(explore(0, "--strict", "--runs", 20, program(kind), name).succeeded())
                .startsWith("No failure in 20 runs");
    }

    @Test
    void theBooksAtomicAdderHasNoRace() {
        assertThat(Dakota.run("exec", "--races", "adder_atomic", 2, 2).err()).isEmpty();
    }

    @Test
    void outputsThatDifferAreShownAndFailOnlyWhenOneIsExpected() throws IOException {
        Result report = explore(0, "--runs", 60, program("book"), "prints_a_lost_update");
        assertThat(report.succeeded())
                .contains("The output differs between runs.")
                .doesNotContain("Warning");
        assertThat(replays(report)).map(Result::out).containsExactly("counting\ntotal 2\n", "counting\ntotal 1\n");

        Path expected = Files.writeString(folder.resolve("expected"), "counting\r\ntotal 2\r\n");
        Result failed = explore(0, "--expect", expected, program("book"), "prints_a_lost_update");
        assertThat(failed.status()).isEqualTo(FOUND);
        assertThat(failed.out()).contains("in line 2:", "expected: \"total 2\"", "printed:  \"total 1\"");
        assertThat(replays(failed)).map(Result::out).containsExactly("counting\ntotal 1\n");
    }

    @Test
    void outputThatStopsShortIsNotAsExpected() throws IOException {
        Path expected = Files.writeString(folder.resolve("more"), "more\n");
        assertThat(explore(0, "--expect", expected, program("book"), "safe_gate")
                        .out())
                .contains("expected: \"more\"", "printed:  nothing more");
        explore(0, "--expect", folder.resolve("missing"), "adder").failedWith("missing", "no such file");
    }

    @ParameterizedTest
    @CsvSource({"book, 0, 80", "glibc, 50, 50"})
    void aDeadlockOfManyThreadsFitsTheTerminal(String kind, int columns, int widest) throws IOException {
        Result report = explore(columns, program(kind), "philosophers");
        assertThat(report.out())
                .containsIgnoringWhitespaces("thread 3 (dine) waits for mutex forks[3], held by thread 4")
                .contains(line(C, "FORK"), "dakota view --schedule ");
        assertThat(report.out().lines().filter(line -> !line.startsWith("  dakota ")))
                .allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(widest));
    }

    @Test
    void aLivelockNamesItsLinesAndItsReplayEnds() throws IOException {
        Result report = explore(0, program("glibc"), "livelock");
        String[] words = {"livelock", "thread 2 (insist) spins on arrivals", "at " + line(C, "SPIN") + " in insist"};
        assertThat(report.out()).contains(words);
        Result replay = replays(report).get(0);
        assertThat(replay.err()).contains(words);
        assertThat(replay.status()).isEqualTo(123);
    }

    @Test
    void aFaultHasItsStackByLinesOrElseBySymbols() throws IOException {
        assertThat(Dakota.run("exec", program("glibc"), "fault").out())
                .contains("at " + line(C, "DEPOSIT") + " in deposit", "from " + line(C, "PAY") + " in pay_nobody");
        assertThat(Dakota.run("exec", program("bare"), "fault").out())
                .containsPattern("at deposit\\S*\n.* from pay_nobody\\+0x");
    }

    @Test
    void anAbortDeepInGlibcIsTracedToItsCaller() throws IOException {
        assertThat(Dakota.run("exec", program("glibc"), "double_free").out())
                .contains("in free, at " + line(C, "AGAIN") + " in double_free");
    }

    @Test
    void cxxIsDemangledAndItsHeadersAreLookedThrough() throws IOException {
        assertThat(explore(200, program("cxx"), "deadlock").out())
                .contains("(pay) waits for mutex bank::bob.guard, held by thread 0")
                .contains(line(CXX, "TRANSFER") + " in bank::Account::transfer")
                .doesNotContain("_Z", "gthr", "heap(");
        assertThat(Dakota.run("exec", "--races", program("cxx"), "race").err())
                .contains("data race on this->balance", line(CXX, "DEPOSIT"));
    }
}
