package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dakotaraptor.grade.Grade;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The grader, on a lab that no student does. {@code labs/solutions/check.sh} tries the real ones. */
class GradeTest {
    @TempDir
    Path top;

    @Test
    void eachFailureIsNamedWithItsReason() throws IOException {
        Path lab = Files.createDirectories(top.resolve("labs/trial"));
        Files.copy(UserFolder.CHECKOUT.app(Dakota.ROOT.resolve("tests/programs/graded.c")), lab.resolve("tests"));
        Files.writeString(lab.resolve("tests.txt"), """
                passes   2 run         it passes
                asserts  3 run         it fails
                hangs    1 deadlock    it deadlocks
                hangs    1 run         it deadlocks unasked
                passes   1 deadlock    it does not deadlock
                races    1 run         once is not enough
                races    1 explore     it depends on the schedule
                passes   1 run:no-such it needs a scheduler
                """);

        Result result = grade("trial", "marks.json");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out())
                .containsSubsequence(
                        "ok   2/2 passes: it passes",
                        "FAIL 0/3 asserts",
                        "the kernel has no system call 9999",
                        "syscall(9999, 0, 0, 0) gave -1, but should give 0",
                        "See it: target/dakota exec --clock virtual labs/trial/tests asserts",
                        "ok   1/1 hangs",
                        "the program deadlocked",
                        "with no report of a deadlock",
                        "ok   1/1 races",
                        "it fails under another schedule",
                        "counter gave 1, but should give 2",
                        "names no scheduler \"no-such\"")
                .endsWith("\nScore: 4/11\n")
                .isEqualTo(grade("trial", "").out());
        JsonObject marks = JsonParser.parseString(Files.readString(top.resolve("marks.json")))
                .getAsJsonObject();
        assertThat(marks.get("score").getAsInt()).isEqualTo(4);
        assertThat(marks.getAsJsonArray("tests")).hasSize(8);
        assertThat(grade("other", "").err()).isEqualTo("make grade: LAB must be one of trial\n");
    }

    private Result grade(String lab, String json) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classes = System.getProperty("java.class.path");
        ProcessBuilder command =
                new ProcessBuilder(java, "-XX:TieredStopAtLevel=1", "-cp", classes, Grade.class.getName(), lab, json);
        return Child.run(command.directory(top.toFile()), new byte[0]);
    }
}
