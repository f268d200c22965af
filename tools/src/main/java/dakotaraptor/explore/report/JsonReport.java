package dakotaraptor.explore.report;

import dakotaraptor.explore.race.Race;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.search.Finding;
import dakotaraptor.explore.search.Tally;
import dakotaraptor.trace.Json;
import java.util.Locale;

/** A report for a script. docs/concurrency.md lists its fields, which graders rely on. */
final class JsonReport {
    private JsonReport() {}

    static Json of(Report report) {
        Tally tally = report.finding().tally();
        Json json = new Json()
                .put("program", String.join(" ", report.words()))
                .put("result", report.evidence() != null ? "fail" : tally.anyEnded() ? "pass" : "unknown")
                .put("runs", tally.runs())
                .put("distinct", tally.distinct())
                .put("out_of_steps", tally.outOfSteps())
                .put("threads", tally.threads())
                .put("choice_points", tally.choices())
                .putThousandths("seconds", tally.time().toMillis())
                .put("seed", report.seed());
        if (report.finding() instanceof Finding.Failure failure && report.evidence() != null) {
            putFailure(json.put("stopped", "failure"), failure.simplest(), report.evidence());
        } else if (report.finding() instanceof Finding.Clean clean) {
            json.put("stopped", clean.end().name().toLowerCase(Locale.ROOT));
        }
        return json;
    }

    private static void putFailure(Json json, Run run, Report.Evidence evidence) {
        if (run.verdict() instanceof Verdict.Exited exited) {
            json.put("failure", "exit").put("exit_code", exited.code());
        } else if (run.verdict() instanceof Verdict.Killed killed) {
            json.put("failure", "signal").put("signal", killed.signal().name());
        } else {
            json.put("failure", run.verdict() instanceof Verdict.Deadlocked ? "deadlock" : "race");
        }
        json.put("preemptions", run.preemptions())
                .put("schedule", evidence.token())
                .put("replay", evidence.command())
                .put("output", evidence.transcript().output())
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
        return new Json()
                .put("step", event.number)
                .put("pid", event.actor.pid())
                .put("tid", event.actor.tid())
                .put("kind", event.kind.name().toLowerCase(Locale.ROOT))
                .put("function", event.function)
                .put("text", event.text);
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
