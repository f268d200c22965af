package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Libraries;
import dakotaraptor.explore.race.RaceDetector;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.device.OverlayDisk;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs the subject again and again, each time on a clean machine and disk. Only the RAM, the decoded code and what is
 * known of the program's libraries are reused. One thread at a time may {@link #run}; another may {@link #abandon} the
 * run.
 */
public final class Runner {
    private static final int MOST_HARTS_KEPT = 4;

    private final Subject subject;
    private final Libraries libraries = new Libraries();
    private @Nullable Ram ram;

    /** The latest hart for each way of watching, whose decoded code the next can take over. */
    private final Map<Watch, Hart> harts = new HashMap<>();

    private volatile @Nullable Machine running;

    private record Watch(List<Long> unwatched, boolean libraries) {}

    public Runner(Subject subject) {
        this.subject = subject;
    }

    /** Makes one run, which is out of steps after {@code limit} instructions. */
    public Run run(Plan plan, SharedMemory known, long limit, Observer observer) {
        return run(plan, known, limit, observer, subject.inspection(), true);
    }

    /** Repeats a run for an observer alone, who may have probes of its own. */
    public Run replay(Plan plan, SharedMemory known, long limit, Observer observer) {
        Inspection none = subject.inspection() == null ? null : unused -> Observer.DEAF;
        return run(plan, known, limit, observer, none, false);
    }

    private Run run(
            Plan plan,
            SharedMemory known,
            long limit,
            Observer observer,
            @Nullable Inspection inspection,
            boolean reusesCode) {
        List<Remark> remarks = new ArrayList<>();
        Observer inspector = inspection == null ? Observer.DEAF : inspection.observe(remarks::add);
        Observer both = inspection == null ? observer : new Both(observer, inspector);
        Line console = new Line(subject.input(), both::prints);
        Machine machine = Machine.builder()
                .ram(cleanRam())
                .disk(new OverlayDisk(subject.disk()))
                .serial(console)
                .clock(ClockKind.VIRTUAL)
                .engine(EngineKind.INTERPRETER)
                .build();
        running = machine;
        Director director = new Director(machine, plan, known, both, libraries);
        Referee referee = new Referee(machine, director.stage(), limit, remarks);
        BootOptions options = director.attach(subject.linux()
                        .attach(BootOptions.program(subject.argv().get(0), subject.argv())))
                .withEvents(referee);
        options = director.admit(inspector, director.admit(observer, options));
        List<String> notices = new ArrayList<>();
        if (subject.races() && inspection == null) {
            RaceDetector detector = new RaceDetector(machine, notices::add, race -> {
                remarks.add(new Remark(Remark.RACE, race.variable(), true));
                observer.races(race);
            });
            options = detector.attach(options);
        }
        if (reusesCode) {
            inheritCode(
                    machine.hart(),
                    new Watch(plan.script().unwatched(), plan.strategy().watchesLibraries()));
        }
        Kernel kernel = Kernel.load(machine.hardware(), options);
        Verdict ending = referee.ending(referee.run(console), kernel.outcome());
        observer.ends(ending);
        inspector.ends(ending);
        Chooser chooser = director.stage().chooser;
        return new Run(
                referee.judge(ending),
                chooser.made(),
                chooser.preemptedAt(),
                chooser.profile(),
                director.discovered(),
                machine.hart().executed(),
                director.stage().threadsCreated,
                notices,
                remarks,
                chooser.variations());
    }

    private void inheritCode(Hart hart, Watch watch) {
        Hart previous = harts.get(watch);
        if (previous != null) {
            hart.inheritCode(previous);
        } else if (harts.size() == MOST_HARTS_KEPT) {
            harts.clear();
        }
        harts.put(watch, hart);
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
}
