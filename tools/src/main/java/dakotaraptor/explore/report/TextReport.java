package dakotaraptor.explore.report;

import dakotaraptor.explore.Names;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.search.Finding;
import dakotaraptor.explore.search.Tally;
import java.util.List;
import java.util.Locale;

/** A report for a person. That of a failure holds no time, so the same search always prints the same. */
final class TextReport {
    private static final int OUTPUT_LINES = 20;

    private final StringBuilder text = new StringBuilder();

    TextReport(Report report) {
        String program = String.join(" ", report.words());
        if (report.finding() instanceof Finding.Failure failure && report.evidence() != null) {
            failure(program, failure, report.evidence());
        } else if (report.finding() instanceof Finding.Clean clean) {
            clean(program, clean);
        }
    }

    String text() {
        return text.toString();
    }

    static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    private void failure(String program, Finding.Failure failure, Report.Evidence evidence) {
        Run run = failure.simplest();
        line(String.format(
                Locale.ROOT,
                "Run %,d failed: %s %s.",
                failure.tally().runs(),
                program,
                Report.describe(run.verdict())));
        long preemptions = run.preemptions();
        line(
                preemptions == 0
                        ? "It needs no preemption beyond those that the timer makes anyway:"
                        : "The simplest schedule found has " + count(preemptions, "preemption") + ":");
        line("");
        new Columns(evidence.excerpt()).lines().forEach(this::line);
        List<String> output = evidence.transcript().output().lines().toList();
        if (!output.isEmpty()) {
            line("");
            line(output.size() > OUTPUT_LINES ? "Its output ends:" : "Its output:");
            output.subList(Math.max(0, output.size() - OUTPUT_LINES), output.size())
                    .forEach(printed -> line("  " + Names.printable(printed)));
        }
        evidence.transcript().races().forEach(race -> text.append('\n').append(race.describe()));
        line("");
        line("Replay it with:");
        line("  " + evidence.command());
    }

    private void clean(String program, Finding.Clean clean) {
        Tally tally = clean.tally();
        String time = String.format(Locale.ROOT, "%.1f s", tally.time().toMillis() / 1e3);
        if (!tally.anyEnded()) {
            line("No run of " + program + " ended in " + time + ", so nothing is known about it.");
            if (tally.outOfSteps() > 0) {
                line(count(tally.outOfSteps(), "run") + " ran out of steps.");
                line("The program may loop for ever, or only need more (see --steps).");
            } else {
                line("Give it a smaller task, or more time with --timeout.");
                line("A program that reads input needs that to end.");
            }
            return;
        }
        line("No failure in " + count(tally.runs(), "run") + " of " + program + " (" + time + ").");
        line("They covered " + count(tally.distinct(), "distinct interleaving") + " of up to "
                + count(tally.threads(), "thread") + ", with up to " + count(tally.choices(), "choice point") + " and "
                + count(tally.preemptions(), "preemption") + " in a run.");
        if (tally.outOfSteps() > 0) {
            line(count(tally.outOfSteps(), "run")
                    + " ran out of steps before the program ended. That does not count as a bug:");
            line("the program may loop for ever, or only need more (see --steps).");
        }
        line(
                switch (clean.end()) {
                    case RUNS -> "The search stopped at --runs.";
                    case PROVED, INCOMPLETE -> "The search stopped because it had nothing left to try.";
                    case TIME -> "The search stopped when its time was up (see --timeout).";
                    case SATURATED ->
                        tally.threads() == 1
                                ? "The search stopped because there is only one thread to schedule."
                                : "The search stopped because more runs were showing nothing new.";
                });
        line("This is no proof: a schedule that was not tried may still fail.");
    }

    private void line(String line) {
        text.append(line).append('\n');
    }
}
