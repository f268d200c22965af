package dakotaraptor.explore.report;

import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.run.Variation;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.search.Finding;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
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
        @Nullable Evidence evidence,
        Extras extras) {
    /** A failing run in words, and how to see it again. */
    public record Evidence(Transcript transcript, String token, String command) {
        private static final int MOST_LINES = 40;

        List<Event> excerpt() {
            return Excerpt.toShow(transcript.events(), MOST_LINES);
        }
    }

    /** A report of the verdict alone. */
    public Report(List<String> words, long seed, Finding finding, @Nullable Evidence evidence) {
        this(words, seed, finding, evidence, Extras.NONE);
    }

    public String toText() {
        return toText(Page.USUAL_WIDTH);
    }

    /** No line is wider than so many columns, except a command, which must stay whole to be pasted. */
    public String toText(int columns) {
        return new TextReport(this, new Page(columns)).text();
    }

    public String toJson() {
        return JsonReport.of(this) + "\n";
    }

    boolean isProved() {
        return finding instanceof Finding.Clean clean && clean.end() == Finding.End.PROVED;
    }

    /** Those that the failing run has taken. */
    Set<Variation> variations() {
        Set<Variation> variations = EnumSet.noneOf(Variation.class);
        if (finding instanceof Finding.Failure failure && evidence != null) {
            variations.addAll(failure.simplest().variations());
            variations.addAll(evidence.transcript().variations());
        }
        return variations;
    }

    /** The kind of warning that is all that is wrong with a run, if one is. */
    static Warning.@Nullable Kind warningOf(Verdict failure) {
        for (Warning.Kind kind : Warning.Kind.values()) {
            if (failure instanceof Verdict.Flagged flagged && flagged.kind().equals(kind.label())) {
                return kind;
            }
        }
        return failure instanceof Verdict.Raced ? Warning.Kind.RACE : null;
    }

    /** Completes "the program ...". */
    static String describe(Verdict failure) {
        Warning.Kind warning = warningOf(failure);
        if (warning != null) {
            return warning.predicate();
        } else if (failure instanceof Verdict.Exited exited) {
            return "exits with code " + exited.code();
        } else if (failure instanceof Verdict.Killed killed) {
            return "dies of " + killed.signal().name();
        } else if (failure instanceof Verdict.Livelocked) {
            return "never ends: it is in a livelock";
        }
        return failure instanceof Verdict.Deadlocked ? "deadlocks" : "does not print what is expected";
    }
}
