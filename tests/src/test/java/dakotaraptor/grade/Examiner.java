package dakotaraptor.grade;

import dakotaraptor.explore.run.Input;
import dakotaraptor.explore.run.RunException;
import dakotaraptor.explore.run.Subject;
import dakotaraptor.explore.search.Budget;
import dakotaraptor.explore.search.Explorer;
import dakotaraptor.explore.search.Finding;
import dakotaraptor.inspect.SchedulerWatch;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Census;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.task.Scheduler;
import dakotaraptor.os.task.Schedulers;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.device.Disk;
import dakotaraptor.vm.device.OverlayDisk;
import java.io.InputStream;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;

/** Gives a kernel one test. Every limit counts instructions or runs, so the host cannot sway the result. */
final class Examiner {
    private static final long MEMORY = 16 << 20;
    private static final long MOST_INSTRUCTIONS = 400_000_000;
    private static final long SCHEDULES = 400;
    private static final long MOST_STEPS_IN_A_SCHEDULE = 5_000_000;
    private static final int PANIC_LINES = 5;

    private final Disk disk;
    private final String program;

    /** The commands that it suggests call the program by the path {@code program}. */
    Examiner(Disk disk, String program) {
        this.disk = disk;
        this.program = program;
    }

    /** Why the kernel fails the test, if it does, and the command that shows it. */
    Optional<String> fault(Lab.Test test) {
        Optional<Scheduler> scheduler = Schedulers.named(test.scheduler());
        if (scheduler.isEmpty()) {
            return Optional.of("task/Schedulers.java names no scheduler \"" + test.scheduler() + "\"");
        }
        String flags = test.scheduler().equals("round-robin") ? "" : "--scheduler " + test.scheduler() + " ";
        Optional<String> fault = runOnce(test, scheduler.get())
                .map(why ->
                        why + "\nSee it: target/dakota exec --clock virtual " + flags + program + " " + test.name());
        return fault.isPresent() || !test.mode().equals("explore")
                ? fault
                : explore(test).map(why -> why + "\nSee it: target/dakota explore " + program + " " + test.name());
    }

    private Optional<String> runOnce(Lab.Test test, Scheduler scheduler) {
        Output output = new Output();
        Machine machine = Machine.builder()
                .memory(MEMORY)
                .clock(ClockKind.VIRTUAL)
                .serial(output)
                .disk(new OverlayDisk(disk))
                .build();
        SchedulerWatch watch = new SchedulerWatch(
                scheduler, machine::nanos, notice -> (notice + "\n").chars().forEach(output::prints));
        Kernel kernel = Kernel.load(
                machine.hardware(),
                BootOptions.program(Lab.PROGRAM, test.argv())
                        .withScheduler(watch)
                        .withEvents(output));
        watch.watch(kernel);
        Census before = kernel.census();
        Halt halt = machine.runUntil(MOST_INSTRUCTIONS);
        Outcome outcome = kernel.outcome();
        if (outcome instanceof Outcome.Panicked panic) {
            return Optional.of(abridge(panic.report()));
        }
        boolean mustDeadlock = test.mode().equals("deadlock");
        if (!outcome.equals(mustDeadlock ? new Outcome.Deadlocked() : new Outcome.Exited(0))) {
            String ending = ending(outcome, halt, machine) + (mustDeadlock ? ", with no report of a deadlock" : "");
            boolean explainsItself = outcome.equals(new Outcome.Exited(1));
            return Optional.of(explainsItself ? output.told() : (ending + "\n" + output.told()).strip());
        }
        return kernel.census().equals(before)
                ? Optional.empty()
                : Optional.of("the kernel leaks\nbefore: " + before + "\nafter:  " + kernel.census());
    }

    private static String ending(Outcome outcome, Halt halt, Machine machine) {
        if (outcome instanceof Outcome.Exited exited) {
            return "the program ended with code " + exited.code();
        } else if (outcome instanceof Outcome.Deadlocked) {
            return "the program deadlocked";
        } else if (halt != null) {
            return "the machine stopped: " + (outcome instanceof Outcome.Failed failed ? failed.reason() : halt);
        }
        return machine.hart().executed() >= MOST_INSTRUCTIONS
                ? "the program was still running after " + MOST_INSTRUCTIONS / 1_000_000 + " million instructions"
                : "the machine went idle for good";
    }

    private Optional<String> explore(Lab.Test test) {
        Subject subject = new Subject(disk, test.argv(), MEMORY, new Input(InputStream.nullInputStream()), false);
        Budget budget = new Budget(
                Duration.ofDays(1), OptionalLong.of(SCHEDULES), OptionalLong.of(MOST_STEPS_IN_A_SCHEDULE), 0, 1);
        try (Explorer explorer = new Explorer(subject, budget)) {
            Finding finding = explorer.search(tally -> {});
            if (finding instanceof Finding.Failure failure) {
                Output output = new Output();
                explorer.replay(failure.simplest().schedule(), output);
                return Optional.of(("it fails under another schedule\n" + output.told()).strip());
            }
            return finding.tally().outOfSteps() == 0
                    ? Optional.empty()
                    : Optional.of("it does not end under another schedule");
        } catch (RunException broken) {
            return Optional.of("under another schedule, " + broken.getMessage() + "\n" + abridge(broken.details()));
        }
    }

    /** A panic's first line and the top of its Java stack. */
    private static String abridge(String report) {
        return report.lines()
                .filter(line -> line.startsWith("kernel panic") || line.startsWith("\tat dakotaraptor"))
                .limit(PANIC_LINES)
                .collect(Collectors.joining("\n"));
    }
}
