package dakotaraptor.explore.run;

import dakotaraptor.explore.race.RaceDetector;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.device.OverlayDisk;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the subject again and again, each time on a clean machine and disk. Only the RAM and the decoded code are
 * reused. One thread at a time may {@link #run}; another may {@link #abandon} the run.
 */
public final class Runner {
    /** Threads that have all spun for so many turns are not going to stop. */
    private static final int MOST_HOPELESS_TURNS = 1000;

    /** A run that has raced has failed. It gets so many more instructions, in which to show what comes of that. */
    private static final long STEPS_AFTER_A_RACE = 20_000_000;

    private final Subject subject;
    private @Nullable Ram ram;
    private List<Long> unwatched = List.of();
    private volatile @Nullable Machine running;

    public Runner(Subject subject) {
        this.subject = subject;
    }

    /** Makes one run, which is out of steps at the first tick after {@code limit} instructions. */
    public Run run(Plan plan, SharedMemory known, long limit, Observer observer) {
        Machine machine = Machine.builder()
                .ram(cleanRam())
                .disk(new OverlayDisk(subject.disk()))
                .serial(new Line(subject.input(), observer::prints))
                .clock(ClockKind.VIRTUAL)
                .engine(EngineKind.INTERPRETER)
                .build();
        Machine previous = running;
        running = machine;
        Director director = new Director(machine, plan, known, observer);
        Referee referee = new Referee(machine, director, limit);
        BootOptions options = director.attach(BootOptions.program(subject.argv().get(0), subject.argv()))
                .withEvents(referee)
                .withEvents(observer);
        List<String> notices = new ArrayList<>();
        if (subject.races()) {
            RaceDetector detector = new RaceDetector(machine, notices::add, race -> {
                referee.noteRace();
                observer.races(race);
            });
            options = detector.attach(options);
        }
        if (previous != null && plan.script().unwatched().equals(unwatched)) {
            machine.hart().inheritCode(previous.hart());
        }
        unwatched = plan.script().unwatched();
        observer.starts(machine);
        Kernel kernel = Kernel.load(machine.hardware(), options);
        Verdict verdict = referee.judge(machine.run(), kernel.outcome());
        observer.ends();
        Chooser chooser = director.chooser();
        return new Run(
                verdict,
                chooser.made(),
                chooser.preemptedAt(),
                chooser.profile(),
                director.discovered(),
                machine.hart().executed(),
                director.threadsCreated(),
                notices);
    }

    /** Stops the run under way, if there is one. */
    public void abandon() {
        Machine machine = running;
        if (machine != null) {
            machine.stop(new Halt.Quit());
        }
    }

    private Ram cleanRam() {
        if (ram == null) {
            ram = new Ram(subject.memory());
        } else {
            ram.clear();
        }
        return ram;
    }

    /** Ends a run that is too long, and gives the verdict. */
    private static final class Referee implements KernelEvents {
        private final Machine machine;
        private final Director director;
        private long limit;
        private @Nullable ProcessControlBlock program;
        private @Nullable Signal signal;
        private boolean raced;

        Referee(Machine machine, Director director, long limit) {
            this.machine = machine;
            this.director = director;
            this.limit = limit;
        }

        void noteRace() {
            raced = true;
            limit = Math.min(limit, machine.hart().executed() + STEPS_AFTER_A_RACE);
        }

        @Override
        public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
            if (creator == null && !task.isKernelThread()) {
                program = task.process();
            }
        }

        @Override
        public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
            if (machine.hart().executed() > limit || director.lineup().hopelessTurns() > MOST_HOPELESS_TURNS) {
                machine.stop(new Halt.TimedOut());
            }
        }

        @Override
        public void faulted(TaskControlBlock task, Signal fatal) {
            if (task.process() == program) {
                signal = fatal;
            }
        }

        Verdict judge(Halt halt, Outcome outcome) {
            RunException.throwIfBroken(halt, outcome);
            Verdict verdict = ending(halt, outcome);
            return raced && !verdict.isFailure() ? new Verdict.Raced() : verdict;
        }

        private Verdict ending(Halt halt, Outcome outcome) {
            if (halt instanceof Halt.Quit) {
                return new Verdict.Abandoned();
            } else if (outcome instanceof Outcome.Exited exited) {
                return signal == null ? new Verdict.Exited(exited.code()) : new Verdict.Killed(signal);
            }
            return outcome instanceof Outcome.Deadlocked ? new Verdict.Deadlocked() : new Verdict.OutOfSteps();
        }
    }
}
