package dakotaraptor.explore.report;

import dakotaraptor.explore.Names;
import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.report.Extras.Shown;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Variation;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.search.Finding;
import dakotaraptor.explore.search.Proof;
import dakotaraptor.explore.search.Tally;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A report for a person. That of a failure holds no time, so the same search always prints the same. */
final class TextReport {
    private static final int OUTPUT_LINES = 20;
    private static final int DIFFERING_LINES = 6;
    private static final int MOST_WARNINGS_OF_A_KIND = 3;
    /** Of a long line of output, so many characters are shown before a difference, and three times that in all. */
    private static final int CONTEXT = 24;

    private static final String KERNEL = "[kernel] ";

    private final Report report;
    private final Extras extras;
    private final Page page;
    private final String program;

    TextReport(Report report, Page page) {
        this.report = report;
        this.extras = report.extras();
        this.page = page;
        program = String.join(" ", report.words());
    }

    String text() {
        if (report.finding() instanceof Finding.Failure failure && report.evidence() != null) {
            failure(failure, report.evidence());
        } else if (report.finding() instanceof Finding.Clean clean) {
            clean(clean);
            warnings(true);
            outputs();
        }
        return page.toString();
    }

    static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }

    private void failure(Finding.Failure failure, Report.Evidence evidence) {
        Run run = failure.simplest();
        Transcript transcript = evidence.transcript();
        page.line(String.format(
                Locale.ROOT,
                "Run %,d failed: %s %s.",
                failure.tally().runs(),
                program,
                Report.describe(run.verdict())));
        report.variations().forEach(variation -> page.line(explain(variation)));
        page.line(
                run.preemptions() == 0
                        ? "It needs no preemption beyond those that the timer makes anyway:"
                        : "The simplest schedule found has " + count(run.preemptions(), "preemption") + ":");
        page.line("");
        new Columns(evidence.excerpt(), page).draw();
        if (!transcript.loops().isEmpty()) {
            page.line("")
                    .line("These threads go round for ever, and no other can stop them:")
                    .lines(Loop.lines(transcript.loops()));
        }
        output(transcript.printout().tail().lines().toList());
        Expectation expected = extras.demands().expected();
        if (expected != null && run.verdict().equals(new Verdict.Flagged(Inspector.UNEXPECTED))) {
            mismatch(expected, transcript.printout().lines());
        }
        warnings(false);
        if (extras.warnings().isEmpty()) {
            transcript
                    .races()
                    .forEach(race -> page.line("").lines(race.describe().lines().toList()));
        }
        page.line("");
        if (!extras.view().isEmpty()) {
            page.line("Step through it in the browser with:").command(extras.view());
        }
        page.line("Replay it with:").command(evidence.command());
    }

    private static String explain(Variation variation) {
        return switch (variation) {
            case SPURIOUS_WAKE_UP ->
                "It takes a spurious wake-up: a wait on a condition may return although nobody has signalled it.";
            case WAKE_ORDER ->
                "It takes another wake-up order: the thread that has waited longest need not be the one that wakes.";
            case LONG_DELAY ->
                "It takes a long delay: on a busy host, a thread can be held up for longer than any sleep.";
            case HELD_STORE -> "It takes weak memory: without a fence, other threads may see a store late.";
        };
    }

    /** The kernel's last words do not count towards the limit. */
    private void output(List<String> lines) {
        int own = lines.size();
        while (own > 0 && lines.get(own - 1).contains(KERNEL)) {
            own--;
        }
        if (!lines.isEmpty()) {
            int first = Math.max(0, own - OUTPUT_LINES);
            page.line("").line(first > 0 ? "Its output ends:" : "Its output:");
            lines.subList(first, lines.size()).forEach(this::printed);
        }
    }

    private void printed(String line) {
        page.wrap("  " + Names.printable(line).stripTrailing(), line.startsWith(KERNEL) ? KERNEL.length() + 6 : 4);
    }

    private void mismatch(Expectation expected, List<String> printed) {
        List<String> wanted = expected.lines();
        int index = Printout.firstDifference(wanted, printed);
        page.line("").line("It first differs from " + expected.name() + " in line " + (index + 1) + ":");
        int column = Printout.firstDifference(wanted.get(index), printed.get(index));
        page.line("  expected: " + quoted(wanted, index, column)).line("  printed:  " + quoted(printed, index, column));
    }

    private static String quoted(List<String> lines, int index, int column) {
        String line = "\"" + shortened(lines.get(index), column) + "\"";
        if (index < lines.size() - 1) {
            return line;
        }
        return lines.get(index).isEmpty() ? "nothing more" : line + ", and no line feed";
    }

    private static String shortened(String line, int column) {
        int start = line.length() <= 3 * CONTEXT ? 0 : Math.max(0, column - CONTEXT);
        int end = Math.min(line.length(), start + 3 * CONTEXT);
        return (start > 0 ? "..." : "") + line.substring(start, end) + (end < line.length() ? "..." : "");
    }

    private void warnings(boolean withReplays) {
        Map<Warning.Kind, Integer> counts = new EnumMap<>(Warning.Kind.class);
        int hidden = 0;
        for (Shown<Warning> shown : extras.warnings()) {
            Warning warning = shown.what();
            if (counts.merge(warning.kind(), 1, Integer::sum) > MOST_WARNINGS_OF_A_KIND) {
                hidden++;
                continue;
            }
            List<String> lines = warning.lines();
            String title = lines.get(0).replaceFirst(",? in process 1 \\(.*\\)$", "");
            page.line("").wrap((extras.demands().fails(warning.kind()) ? "Error: " : "Warning: ") + title, 4);
            page.lines(lines.subList(1, lines.size()));
            if (withReplays) {
                page.line("Replay it with:").command(shown.command());
            }
        }
        if (hidden > 0) {
            page.line("").line("Not shown: " + count(hidden, "more warning") + " of these kinds, which --json lists.");
        }
        if (withReplays && !counts.isEmpty()) {
            page.line("").line("A warning does not fail the search, unless --strict is given.");
        }
    }

    private void outputs() {
        if (extras.outputs().isEmpty()) {
            return;
        }
        List<List<String>> both =
                extras.outputs().stream().map(shown -> shown.what().lines()).toList();
        boolean onlyOrder = both.get(0).stream()
                .sorted()
                .toList()
                .equals(both.get(1).stream().sorted().toList());
        int index = Printout.firstDifference(both.get(0), both.get(1));
        int column =
                Printout.firstDifference(both.get(0).get(index), both.get(1).get(index));
        int first = Math.max(0, index - 1);
        page.line("").line("The output differs between runs" + (onlyOrder ? ", in the order of its lines." : "."));
        for (int i = 0; i < both.size(); i++) {
            List<String> lines = both.get(i);
            int end = lines.get(lines.size() - 1).isEmpty() ? lines.size() - 1 : lines.size();
            page.line((i == 0 ? "One run" : "Another") + " prints"
                    + (end == 0 ? " nothing." : first == 0 ? ":" : ", from line " + (first + 1) + ":"));
            for (int shown = first; shown < Math.min(end, first + DIFFERING_LINES); shown++) {
                printed(shortened(lines.get(shown), shown == index ? column : 0));
            }
            if (end > first + DIFFERING_LINES) {
                page.line("  (" + count(end - first - DIFFERING_LINES, "more line") + ")");
            }
            page.line("Replay it with:").command(extras.outputs().get(i).command());
        }
        page.line("That is no failure by itself. To make it one, use --expect FILE.");
    }

    private void clean(Finding.Clean clean) {
        Tally tally = clean.tally();
        String time = String.format(Locale.ROOT, "%.1f s", tally.time().toMillis() / 1e3);
        Proof proof = extras.proof();
        if (report.isProved()) {
            page.line("Proved: no schedule makes " + program + " fail (" + count(tally.runs(), "run") + ", " + time
                    + ").");
            if (proof != null) {
                page.line("The model and its bounds:");
                proof.bounds().forEach(bound -> page.line("  - " + bound));
            }
            return;
        } else if (tally.anyEnded()) {
            covered(clean, time);
        } else {
            nothingKnown(tally, time);
        }
        if (proof != null) {
            long percent = Math.min(99, (long) (100 * proof.share()));
            page.line("The exhaustive search has tried " + count(proof.runs(), "order") + ", by its estimate "
                    + (percent == 0 ? "less than 1" : percent) + "% of all that matter.");
        }
        if (tally.anyEnded()) {
            page.line("This is no proof: a schedule that was not tried may still fail.");
        }
        Shown<Run> hang = extras.hang();
        if (hang != null) {
            page.line("");
            page.line(count(tally.stalled(), "run") + " seemed to hang, with every thread waiting in a loop. That could"
                    + " not be proved to last for ever. Replay a run that was cut off with:");
            page.command(hang.command());
        }
    }

    private void nothingKnown(Tally tally, String time) {
        page.line("No run of " + program + " ended in " + time + ", so nothing is known about it.");
        if (tally.outOfSteps() > 0) {
            page.line(count(tally.outOfSteps(), "run") + " ran out of steps.");
            page.line("The program may loop for ever, or only need more (see --steps).");
        } else {
            page.line("Give it a smaller task, or more time with --timeout.");
            page.line("A program that reads input needs that to end.");
        }
    }

    private void covered(Finding.Clean clean, String time) {
        Tally tally = clean.tally();
        page.line("No failure in " + count(tally.runs(), "run") + " of " + program + " (" + time + ").");
        page.line("They covered " + count(tally.distinct(), "distinct interleaving") + " of up to "
                + count(tally.threads(), "thread") + ", with up to " + count(tally.choices(), "choice point") + " and "
                + count(tally.preemptions(), "preemption") + " in a run.");
        if (tally.outOfSteps() > 0) {
            page.line(count(tally.outOfSteps(), "run") + " ran out of steps before the program ended. That does not"
                    + " count as a bug: the program may loop for ever, or only need more (see --steps).");
        }
        page.line(
                switch (clean.end()) {
                    case RUNS -> "The search stopped at --runs.";
                    case PROVED, INCOMPLETE -> "The search stopped because it had nothing left to try.";
                    case TIME -> "The search stopped when its time was up (see --timeout).";
                    case SATURATED ->
                        tally.threads() == 1
                                ? "The search stopped because there is only one thread to schedule."
                                : "The search stopped because more runs were showing nothing new.";
                });
    }
}
