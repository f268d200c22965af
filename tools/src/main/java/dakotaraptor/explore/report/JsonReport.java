package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.Frame;
import dakotaraptor.explore.Names;
import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.race.Race;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.search.Finding;
import dakotaraptor.explore.search.Proof;
import dakotaraptor.explore.search.Tally;
import dakotaraptor.trace.Json;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A report for a script. docs/explore.md lists its fields, which graders rely on. */
final class JsonReport {
    private JsonReport() {}

    static Json of(Report report) {
        Tally tally = report.finding().tally();
        Json json = new Json()
                .put("program", String.join(" ", report.words()))
                .put("result", report.evidence() != null ? "fail" : resultWithoutFailure(report))
                .put("runs", tally.runs())
                .put("distinct", tally.distinct())
                .put("out_of_steps", tally.outOfSteps())
                .put("threads", tally.threads())
                .put("choice_points", tally.choices())
                .putThousandths("seconds", tally.time().toMillis())
                .put("seed", report.seed())
                .put("stalled", tally.stalled());
        if (report.finding() instanceof Finding.Failure failure && report.evidence() != null) {
            putFailure(json.put("stopped", "failure"), failure.simplest(), report.evidence());
        } else if (report.finding() instanceof Finding.Clean clean) {
            json.put("stopped", clean.end().name().toLowerCase(Locale.ROOT));
        }
        return putExtras(json, report);
    }

    private static String resultWithoutFailure(Report report) {
        return report.isProved() ? "proved" : report.finding().tally().anyEnded() ? "pass" : "unknown";
    }

    private static Json putExtras(Json json, Report report) {
        Extras extras = report.extras();
        if (report.evidence() != null) {
            json.put("view", extras.view())
                    .putStrings(
                            "variations",
                            report.variations().stream()
                                    .map(variation -> variation.name().toLowerCase(Locale.ROOT))
                                    .toList())
                    .put(
                            "loops",
                            report.evidence().transcript().loops().stream()
                                    .map(JsonReport::of)
                                    .toList());
        }
        Proof proof = extras.proof();
        if (proof != null) {
            json.put(
                    "proof",
                    new Json()
                            .put("runs", proof.runs())
                            .putThousandths("share", (long) (1000 * proof.share()))
                            .putStrings("bounds", proof.bounds()));
        }
        if (extras.hang() != null) {
            json.put("cut_off", withReplay(new Json(), extras.hang()));
        }
        return json.put(
                        "warnings",
                        extras.warnings().stream()
                                .map(shown -> withReplay(of(shown.what()), shown))
                                .toList())
                .put(
                        "outputs",
                        extras.outputs().stream()
                                .map(shown -> withReplay(
                                        new Json().put("output", shown.what().tail()), shown))
                                .toList());
    }

    private static Json withReplay(Json json, Extras.Shown<?> shown) {
        return json.put("schedule", shown.token()).put("replay", shown.command());
    }

    private static Json of(Warning warning) {
        List<Json> acts = warning.acts().stream()
                .map(act -> new Json()
                        .put("tid", act.tid())
                        .put("text", act.text())
                        .put("stack", of(act.stack().frames())))
                .toList();
        return new Json()
                .put("kind", warning.kind().label())
                .put("subject", warning.subject())
                .put("message", warning.title())
                .put("acts", acts);
    }

    private static Json of(Loop loop) {
        return new Json()
                .put("tid", loop.tid())
                .putStrings("variables", loop.names())
                .put("places", of(loop.frames()));
    }

    private static List<Json> of(List<Frame> frames) {
        return frames.stream()
                .map(frame -> withLine(new Json().put("function", frame.function()), frame))
                .toList();
    }

    private static Json withLine(Json json, @Nullable Frame frame) {
        return frame != null && frame.hasLine() ? json.put("file", frame.file()).put("line", frame.line()) : json;
    }

    private static void putFailure(Json json, Run run, Report.Evidence evidence) {
        if (run.verdict() instanceof Verdict.Exited exited) {
            json.put("failure", "exit").put("exit_code", exited.code());
        } else if (run.verdict() instanceof Verdict.Killed killed) {
            json.put("failure", "signal").put("signal", killed.signal().name());
        } else if (run.verdict() instanceof Verdict.Flagged flagged) {
            json.put("failure", flagged.kind());
        } else if (run.verdict() instanceof Verdict.Livelocked) {
            json.put("failure", "livelock");
        } else {
            json.put("failure", run.verdict() instanceof Verdict.Deadlocked ? "deadlock" : "race");
        }
        json.put("preemptions", run.preemptions())
                .put("schedule", evidence.token())
                .put("replay", evidence.command())
                .put("output", evidence.transcript().printout().tail())
                .put(
                        "interleaving",
                        evidence.excerpt().stream().map(JsonReport::of).toList())
                .put(
                        "races",
                        evidence.transcript().races().stream()
                                .map(JsonReport::of)
                                .toList());
    }

    private static Json of(Event event) {
        Json json = new Json()
                .put("step", event.number)
                .put("pid", event.actor.pid)
                .put("tid", event.actor.tid)
                .put("kind", event.kind.name().toLowerCase(Locale.ROOT))
                .put("function", event.function())
                .put("text", Names.printable(event.text));
        return withLine(json, event.frame);
    }

    private static Json of(Race race) {
        return new Json()
                .put("variable", race.variable())
                .put("earlier", of(race.earlier()))
                .put("later", of(race.later()));
    }

    private static Json of(Race.Side side) {
        return new Json()
                .put("tid", side.tid())
                .put("writes", side.writes())
                .put("size", side.size())
                .put("where", side.where());
    }
}
