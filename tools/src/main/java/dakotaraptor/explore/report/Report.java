package dakotaraptor.explore.report;

import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.search.Finding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that there is to say about a search.
 *
 * @param words the program and its arguments, as they were typed
 * @param evidence is there if and only if the finding is a failure
 */
public record Report(
        List<String> words,
        long seed,
        Finding finding,
        @Nullable Evidence evidence) {
    /** A failing run in words, and how to see it again. */
    public record Evidence(Transcript transcript, String token, String command) {
        private static final int MOST_LINES = 40;

        List<Event> excerpt() {
            return Excerpt.of(transcript.events(), MOST_LINES);
        }
    }

    public String toText() {
        return new TextReport(this).text();
    }

    public String toJson() {
        return JsonReport.of(this) + "\n";
    }

    /** Completes "the program ...". */
    static String describe(Verdict failure) {
        if (failure instanceof Verdict.Exited exited) {
            return "exits with code " + exited.code();
        } else if (failure instanceof Verdict.Killed killed) {
            return "dies of " + killed.signal().name();
        }
        return failure instanceof Verdict.Deadlocked ? "deadlocks" : "has a data race";
    }
}
