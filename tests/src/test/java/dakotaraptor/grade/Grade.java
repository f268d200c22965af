package dakotaraptor.grade;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;

/** {@code Grade LAB [JSON_FILE]}, from the top of the checkout. The status is 0 for full marks, 1 for fewer, else 2. */
public final class Grade {
    /** In the host's time. Only Java that loops for ever takes this long, and no count of instructions would end it. */
    private static final int PATIENCE_SECONDS = 60;

    private static final int FRAMES_SHOWN = 6;
    private static final Path LABS = Path.of("labs");

    /** The JSON's fields. {@code why} is null, and so left out, if the test passed. */
    private record Mark(String name, String claim, boolean passed, int score, int maximum, String why) {}

    private record Sheet(String lab, int score, int maximum, List<Mark> tests) {}

    private final Examiner examiner;
    private boolean stuck;

    private Grade(Examiner examiner) {
        this.examiner = examiner;
    }

    public static void main(String[] arguments) throws InterruptedException {
        try {
            List<String> names = Lab.namesIn(LABS);
            if (arguments.length == 0 || !names.contains(arguments[0])) {
                throw new IOException("LAB must be one of " + String.join(", ", names));
            }
            Sheet sheet = grade(arguments[0]);
            System.out.println("Score: " + sheet.score() + "/" + sheet.maximum());
            if (arguments.length > 1 && !arguments[1].isEmpty()) {
                String json = new GsonBuilder()
                        .setPrettyPrinting()
                        .disableHtmlEscaping()
                        .create()
                        .toJson(sheet);
                Files.writeString(Path.of(arguments[1]), json + "\n");
            }
            System.exit(sheet.score() == sheet.maximum() ? 0 : 1);
        } catch (IOException e) {
            System.err.println(
                    "make grade: " + (e.getClass() == IOException.class ? "" : "cannot use ") + e.getMessage());
            System.exit(2);
        }
    }

    private static Sheet grade(String name) throws IOException, InterruptedException {
        Lab lab = Lab.read(LABS.resolve(name));
        Grade grade = new Grade(new Examiner(lab.disk(), LABS + "/" + name + "/" + Lab.PROGRAM));
        List<Mark> marks = new ArrayList<>();
        for (Lab.Test test : lab.tests()) {
            String why = grade.fault(test).orElse(null);
            int score = why == null ? test.points() : 0;
            marks.add(new Mark(test.name(), test.claim(), why == null, score, test.points(), why));
            System.out.printf(
                    "%-4s %d/%d %s: %s%n",
                    why == null ? "ok" : "FAIL", score, test.points(), test.name(), test.claim());
            System.out.print(why == null ? "" : why.indent(9));
        }
        return new Sheet(
                name,
                marks.stream().mapToInt(Mark::score).sum(),
                marks.stream().mapToInt(Mark::maximum).sum(),
                marks);
    }

    private Optional<String> fault(Lab.Test test) throws InterruptedException {
        if (stuck) {
            return Optional.of("not run, since the kernel is stuck in an earlier test");
        }
        FutureTask<Optional<String>> attempt = new FutureTask<>(() -> examiner.fault(test));
        Thread thread = new Thread(attempt, test.name());
        thread.setDaemon(true);
        thread.start();
        try {
            return attempt.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            return Optional.of(
                    "the kernel threw " + e.getCause() + top(e.getCause().getStackTrace()));
        } catch (TimeoutException e) {
            stuck = true;
            return Optional.of(
                    "the kernel's Java is still busy after " + PATIENCE_SECONDS + " s" + top(thread.getStackTrace()));
        }
    }

    private static String top(StackTraceElement[] frames) {
        return Arrays.stream(frames)
                .limit(FRAMES_SHOWN)
                .map(frame -> "\n\tat " + frame)
                .collect(Collectors.joining());
    }
}
