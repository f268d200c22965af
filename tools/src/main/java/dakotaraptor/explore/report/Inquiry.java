package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.check.Checks;
import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.race.Race;
import dakotaraptor.explore.report.Extras.Shown;
import dakotaraptor.explore.run.Inspection;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Verdict;
import dakotaraptor.explore.search.Explorer;
import dakotaraptor.explore.search.Finding;
import dakotaraptor.explore.search.Sighting;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.board.Machine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns one search into a {@link Report}: give the subject its {@link #inspection}, search, and then ask for the {@link
 * #report}, which replays the runs that it speaks of.
 */
public final class Inquiry {
    /** Once this has passed, no more warnings are looked up of a kind that has one. */
    private static final Duration MOST_TIME = Duration.ofSeconds(3);
    /** A longer run is too slow to repeat with every access checked, unless that is what it is repeated for. */
    private static final long LONG_RUN = 30_000_000;

    private final Demands demands;
    private final DebugInfoCache programs = new DebugInfoCache();
    private final Inspector inspector;
    private final Replays replays;

    public Inquiry(Demands demands, Replays replays) {
        this.demands = demands;
        this.replays = replays;
        inspector = new Inspector(demands, programs);
    }

    public Inspection inspection() {
        return inspector;
    }

    /** A line for each limit that the checks have reached. */
    public List<String> notices() {
        return inspector.notices();
    }

    /** The words are the program and its arguments, as they were typed. */
    public Report report(List<String> words, long seed, Explorer explorer, Finding finding) {
        if (finding instanceof Finding.Failure failure) {
            return ofFailure(words, seed, explorer, failure);
        }
        Run cutOff = finding.tally().stalled() > 0 ? explorer.firstCutOff() : null;
        Shown<Run> hang = cutOff == null ? null : shown(cutOff, cutOff, "exec");
        Extras extras = new Extras(demands, warnings(explorer), outputs(explorer), hang, explorer.proof(), "");
        return new Report(words, seed, finding, null, extras);
    }

    private Report ofFailure(List<String> words, long seed, Explorer explorer, Finding.Failure failure) {
        Run run = failure.simplest();
        boolean warned = Report.warningOf(run.verdict()) != null;
        boolean thorough = run.instructions() < LONG_RUN || demands.fails(Warning.Kind.RACE);
        Transcript transcript = new Transcript(
                programs,
                thorough ? Checks.Effort.EXPLAIN : Checks.Effort.GLANCE,
                kind -> warned && demands.fails(kind));
        if (run.verdict() instanceof Verdict.Raced || run.verdict() instanceof Verdict.Flagged) {
            explorer.replay(run, transcript);
        } else {
            explorer.replay(run.schedule(), transcript);
        }

        Shown<Run> again = warned || demands.races() ? shown(run, run, "exec", "--races") : shown(run, run, "exec");
        List<Shown<Warning>> warnings = new ArrayList<>();
        for (Warning warning : transcript.warnings()) {
            if (warning.kind() == Warning.Kind.RACE && demands.fails(warning.kind())) {
                transcript.races(Race.of(warning));
            }
            if (warning.kind() != Warning.Kind.LOCK_ORDER || !(run.verdict() instanceof Verdict.Deadlocked)) {
                warnings.add(shown(warning, run, "exec", "--races"));
            }
        }
        warnings.sort(Comparator.comparing(shown -> shown.what().kind() != Report.warningOf(run.verdict())));
        Extras extras = new Extras(
                demands, warnings, List.of(), null, explorer.proof(), replays.command(again.token(), "view"));
        return new Report(
                words, seed, failure, new Report.Evidence(transcript, again.token(), again.command()), extras);
    }

    /** Only what a replay confirms, with every access checked, is told. */
    private List<Shown<Warning>> warnings(Explorer explorer) {
        long deadline = System.nanoTime() + MOST_TIME.toNanos();
        Map<String, Shown<Warning>> found = new LinkedHashMap<>();
        for (Warning.Kind kind : Warning.Kind.values()) {
            int before = found.size();
            for (Sighting sighting : sightings(explorer, kind.label())) {
                boolean late = found.size() > before && System.nanoTime() - deadline > 0;
                if (!late && !found.containsKey(sighting.remark().key())) {
                    Run run = simplest(explorer, sighting);
                    Witness witness = new Witness(programs, inspector.instructionsFor(sighting.remark()));
                    explorer.replay(run, witness);
                    for (Warning warning : witness.warnings()) {
                        found.computeIfAbsent(warning.key(), key -> shown(warning, run, "exec", "--races"));
                    }
                }
            }
        }
        return List.copyOf(found.values());
    }

    /** Two that differ in more than the order of their lines, if there are such. */
    private List<Shown<Printout>> outputs(Explorer explorer) {
        List<Sighting> differing = sightings(explorer, Inspector.LINES);
        differing = new ArrayList<>(differing.size() > 1 ? differing : sightings(explorer, Inspector.OUTPUT));
        differing.sort(
                Comparator.comparingInt(sighting -> sighting.run().schedule().size()));
        List<Shown<Printout>> outputs = new ArrayList<>();
        for (Sighting sighting : differing.subList(0, differing.size() > 1 ? 2 : 0)) {
            Run run = simplest(explorer, sighting);
            Printout printout = new Printout();
            explorer.replay(run, new Observer() {
                @Override
                public BootOptions attach(Machine machine, Calls calls, BootOptions options) {
                    return options.withEvents(new Sources(machine, programs));
                }

                @Override
                public void prints(int value) {
                    printout.add(value);
                }
            });
            outputs.add(shown(printout, run, "exec"));
        }
        return outputs;
    }

    private static List<Sighting> sightings(Explorer explorer, String kind) {
        return explorer.sightings().stream()
                .filter(sighting -> sighting.remark().kind().equals(kind))
                .toList();
    }

    private static Run simplest(Explorer explorer, Sighting sighting) {
        return (sighting.run().schedule().size() == 0 ? sighting : explorer.simplify(sighting)).run();
    }

    private <T> Shown<T> shown(T what, Run run, String... words) {
        String token = replays.token(run.schedule());
        return new Shown<>(what, token, replays.command(token, words));
    }
}
