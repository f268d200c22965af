package dakotaraptor.cli;

import dakotaraptor.explore.report.Demands;
import dakotaraptor.explore.report.Expectation;
import dakotaraptor.explore.report.Inquiry;
import dakotaraptor.explore.report.Replays;
import dakotaraptor.explore.report.Report;
import dakotaraptor.explore.run.Input;
import dakotaraptor.explore.run.Rules;
import dakotaraptor.explore.run.Subject;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.explore.schedule.Tokens;
import dakotaraptor.explore.search.Budget;
import dakotaraptor.explore.search.Explorer;
import dakotaraptor.explore.search.NoAnswerException;
import dakotaraptor.os.boot.BootException;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.console.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dakota explore}. */
@Command(
        name = "explore",
        description = "Run one program under many schedules, to find a concurrency bug.",
        footer = {
            "%nWords after PROGRAM are its own. Every run gets a clean disk and the same piped",
            "input. The exit status is 1 if a run exits with a code other than 0, dies of a",
            "signal or deadlocks; 0 if none does; 2 under --strict if a run was cut off or",
            "none ended; and 125 if dakota itself fails."
        })
final class ExploreCommand implements Callable<Integer> {
    private static final int FOUND = 1;
    private static final int UNKNOWN = 2;
    private static final int MOST_WORKERS = 8;

    @Option(
            names = {"--timeout", "--budget"},
            paramLabel = "SECONDS",
            converter = SecondsConverter.class,
            description = "Search for at most this long (default: 10).")
    private Duration time = Duration.ofSeconds(10);

    @Option(names = "--runs", paramLabel = "N", description = "Make this many runs, if there is time.")
    private @Nullable Long runs;

    @Option(
            names = "--steps",
            paramLabel = "N",
            description =
                    "Cut a run off after N instructions (default: 500000000, or fewer once shorter runs have ended).")
    private @Nullable Long steps;

    @Option(names = "--seed", paramLabel = "N", description = "Try other schedules than the default search does.")
    private long seed;

    @Option(names = "--races", description = "Count a data race as a failure too.")
    private boolean races;

    @Option(
            names = "--strict",
            description = "Let warnings fail a run; try spurious wake-ups, other wake-up orders and long delays.")
    private boolean strict;

    @Option(names = "--expect", paramLabel = "FILE", description = "Fail a run whose output differs from this file.")
    private @Nullable Path expect;

    @Option(names = "--weak", description = "Let stores wait in a buffer, as on a real multi-core RISC-V.")
    private boolean weak;

    @Option(names = "--exhaustive", description = "Try every order that matters, to prove the program right.")
    private boolean exhaustive;

    /** Known only so that it can be refused with the reason. */
    @Option(names = "--scheduler", hidden = true)
    private @Nullable String scheduler;

    @Option(names = "--json", description = "Print the result as one JSON object.")
    private boolean json;

    /** Accepted so that a script can give every command the same flags. */
    @Option(names = "--clock", hidden = true)
    private ClockKind clock = ClockKind.VIRTUAL;

    @Mixin
    private DiskFlags diskFlags = new DiskFlags();

    @Mixin
    private AddedFiles added = new AddedFiles();

    @Mixin
    private MachineFlags machineFlags = new MachineFlags();

    @Mixin
    private ProgramWords program = new ProgramWords();

    @Override
    public Integer call() {
        Budget budget = budget();
        Demands demands = demands();
        try (OpenDisk disk = diskFlags.openSnapshot()) {
            Tokens tokens = program.tokens(program.install(disk, added));
            disk.commit();
            Input input = new Input(Console.pipedInput());
            Inquiry inquiry = new Inquiry(demands, new Commands(tokens, input));
            Report report = explore(
                    new Subject(
                            disk.disk(),
                            program.argv(),
                            machineFlags.memory(),
                            input,
                            races,
                            new Rules(strict, weak, exhaustive),
                            inquiry.inspection(),
                            program.linux()),
                    budget,
                    inquiry);
            Stream.concat(report.finding().tally().notices().stream(), inquiry.notices().stream())
                    .forEach(notice -> System.err.println("dakota: " + notice));
            System.out.print(json ? report.toJson() : report.toText(Console.columns(true)));
            if (report.evidence() != null) {
                return FOUND;
            }
            return strict && report.finding().tally().isInconclusive() ? UNKNOWN : 0;
        } catch (NoAnswerException e) {
            System.err.print("dakota: stopped by --timeout. " + Watchdog.whereabouts(e.getStackTrace()));
            return ExitStatus.TIMEOUT;
        } catch (BootException e) {
            throw new CommandFailure(String.valueOf(e.getMessage()));
        }
    }

    private Budget budget() {
        if (clock != ClockKind.VIRTUAL) {
            throw new CommandFailure("explore needs the virtual clock, so it cannot go with --clock real");
        }
        if (scheduler != null) {
            throw new CommandFailure("explore is itself the scheduler, and tries the orders that any scheduler could"
                    + " make; to try yours, use 'dakota exec --clock virtual --scheduler " + scheduler + "'");
        }
        // Each worker has a guest's RAM of its own.
        long fitting = Runtime.getRuntime().maxMemory() / 2 / machineFlags.memory();
        int cores = Math.min(Runtime.getRuntime().availableProcessors(), MOST_WORKERS);
        int workers = (int) Math.max(1, Math.min(cores, fitting));
        return new Budget(time, positive("--runs", runs), positive("--steps", steps), seed, workers);
    }

    private static OptionalLong positive(String flag, @Nullable Long value) {
        if (value != null && value < 1) {
            throw new CommandFailure(flag + " must be at least 1");
        }
        return value == null ? OptionalLong.empty() : OptionalLong.of(value);
    }

    private Demands demands() {
        try {
            return new Demands(races, strict, expect == null ? null : Expectation.read(expect));
        } catch (IOException e) {
            throw new CommandFailure(String.valueOf(expect), e);
        }
    }

    private Report explore(Subject subject, Budget budget, Inquiry inquiry) {
        try (Explorer explorer = new Explorer(subject, budget);
                ProgressLine progress = new ProgressLine(Console.errorsGoToTerminal(), explorer::proof)) {
            return inquiry.report(program.words(), seed, explorer, explorer.search(progress));
        }
    }

    /** The commands that repeat a run, with the flags that this search was given. */
    private final class Commands implements Replays {
        private final Tokens tokens;
        private final Input input;

        Commands(Tokens tokens, Input input) {
            this.tokens = tokens;
            this.input = input;
        }

        @Override
        public String token(Schedule schedule) {
            return tokens.write(schedule);
        }

        @Override
        public String command(String token, String... own) {
            List<String> words = new ArrayList<>(List.of("dakota", own[0], "--schedule", token));
            words.addAll(diskFlags.snapshotWords());
            words.addAll(added.words());
            words.addAll(program.flagWords());
            if (machineFlags.memory() != Machine.DEFAULT_MEMORY) {
                words.addAll(List.of("--memory", SizeConverter.format(machineFlags.memory())));
            }
            words.addAll(List.of(own).subList(1, own.length));
            if (program.words().get(0).startsWith("-")) {
                words.add("--");
            }
            words.addAll(program.words());
            return words.stream().map(ExploreCommand::quote).collect(Collectors.joining(" ")) + inputNote(input);
        }
    }

    private static String inputNote(Input input) {
        if (!input.wasRead()) {
            return "";
        }
        return input.isEmpty() ? " < /dev/null" : " # with the same standard input";
    }

    private static String quote(String word) {
        return word.matches("[\\w@%+:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
