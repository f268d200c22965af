package dakotaraptor.explore.search;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Runner;
import dakotaraptor.explore.run.Verdict;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares what an exhaustive search sees with what brute force finds. No sampled run helps it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ProverTest {
    private static final Rules ORDERED = new Rules(false, false, true);
    private static final Rules WEAK = new Rules(false, true, true);

    /** To try more, set this property. */
    private static final long SEEDS = Long.getLong("dakota.scripts", 40);

    private Programs programs;

    @BeforeAll
    void makeFolder(@TempDir Path folder) {
        programs = new Programs(folder);
    }

    /** It ends with the first run that is stuck. */
    private record Search(Set<String> outcomes, long runs) {}

    private Search search(String library, Script script) {
        Runner runner = new Runner(programs.subject(library, "script", script.threads(), script.rules()));
        Prover prover = new Prover(script.rules());
        Set<String> outcomes = new TreeSet<>();
        while (!prover.isFinished() && !outcomes.contains(Script.STUCK)) {
            StringBuilder output = new StringBuilder();
            Run run = prover.run(runner, 10_000_000, new Observer() {
                @Override
                public void prints(int value) {
                    output.append((char) value);
                }
            });
            assertThat(run.verdict()).isIn(new Verdict.Exited(0), new Verdict.Deadlocked(), new Verdict.Livelocked());
            outcomes.add(
                    run.verdict().isFailure() ? Script.STUCK : output.toString().strip());
        }
        assertThat(prover.isSound()).isTrue();
        return new Search(outcomes, prover.runs());
    }

    static LongStream seeds() {
        return LongStream.range(0, SEEDS);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void seesJustWhatBruteForceDoes(long seed) {
        Script script = Script.random(seed);
        Set<String> possible = script.outcomes();
        Set<String> seen = search(seed / 4 % 2 == 0 ? "linux" : "book", script).outcomes();
        if (possible.contains(Script.STUCK)) {
            assertThat(seen).as("%s", script).contains(Script.STUCK).isSubsetOf(possible);
        } else {
            assertThat(seen).as("%s", script).isEqualTo(possible);
        }
    }

    /** Each outcome is one that sequential consistency forbids. RVWMO allows those marked "left out" too. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            SB,                       w0r1 w1r0,             0 0 | 1 2 0,     true
            SB with one fence,        w0f0r1 w1r0,           0 0 | 1 2 0,     true
            SB with release/acquire,  w0o0i0r1 w1o0i0r0,     0 0 | 1 2 0,     true
            SB reading its own store, w0r0r1 w1r1r0,         10 20 | 1 2 0,   true
            SB with fences,           w0f0r1 w1f0r0,         0 0 | 1 2 0,     false
            MP,                       w0w1 r1r0,             0 10 | 1 1 0,    true
            MP with release/acquire,  w0o0w1 r1i0r0,         0 10 | 1 1 0,    false
            MP by loads (left out),   w0f0w1 r1r0,           0 10 | 1 1 0,    false
            2+2W,                     w0w1 w1w0,             0 0 | 1 2 0,     true
            2+2W with fences,         w0o0w1 w1o0w0,         0 0 | 1 2 0,     false
            R,                        w0w1 w1r0,             0 0 | 1 2 0,     true
            R with fences,            w0f0w1 w1f0r0,         0 0 | 1 2 0,     false
            S,                        w0w1 r1w0,             0 1 | 1 1 0,     true
            S with fences,            w0o0w1 r1i0w0,         0 1 | 1 1 0,     false
            CoRR,                     w0 r0r0,               0 10 | 1 0 0,    false
            LB (left out),            r0w1 r1w0,             2 1 | 2 1 0,     false
            WRC with fences,          w0 r0f0w1 r1f0r0,      0 1 20 | 1 2 0,  false
            IRIW with fences,         w0 w1 r0f0r1 r1f0r0,   0 0 10 20 | 1 2 0, false
            """)
    void weakMemoryHasTheStandardShapes(String name, String threads, String outcome, boolean appears) {
        assertThat(Script.of(ORDERED, threads).outcomes()).doesNotContain(outcome);
        Set<String> seen = search("linux", Script.of(WEAK, threads)).outcomes();
        assertThat(seen.contains(outcome)).isEqualTo(appears);
        assertThat(seen).isEqualTo(Script.of(WEAK, threads).outcomes());
    }

    /** Besides these, it makes the few runs in which it learns what is shared. */
    @ParameterizedTest
    @CsvSource({"w0w0w0 w1w1w1 w2w2w2, 1", "r0r0 r0r0 r0r0, 1", "L0w0U0 L0w0U0 L0w0U0, 6", "L0U0L0U0 L0U0L0U0, 6"})
    void makesAboutOneRunForEachOrderThatMatters(String threads, long orders) {
        assertThat(search("linux", Script.of(ORDERED, threads)).runs()).isBetween(orders, orders + 3);
    }
}
