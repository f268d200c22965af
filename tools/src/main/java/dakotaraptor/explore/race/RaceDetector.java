package dakotaraptor.explore.race;

import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Libraries;
import dakotaraptor.explore.check.Checks;
import dakotaraptor.explore.check.Warning;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.board.Machine;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Watches one machine for data races: {@link #attach} it before the kernel loads, and after any probe that preempts. It
 * changes nothing about the run.
 */
public final class RaceDetector {
    private final Machine machine;
    private final Consumer<String> notices;
    private final Consumer<Race> races;

    /** {@code notices} gets a line when the detector reaches one of its limits. */
    public RaceDetector(Machine machine, Consumer<String> notices, Consumer<Race> races) {
        this.machine = machine;
        this.notices = notices;
        this.races = races;
    }

    /** Starts to watch the hart, and returns the options under which the kernel reports to the detector. */
    public BootOptions attach(BootOptions options) {
        DebugInfoCache programs = new DebugInfoCache();
        Calls calls = new Calls(machine, new Libraries(programs));
        Sources sources = new Sources(machine, programs);
        Checks.Listener listener = new Checks.Listener() {
            @Override
            public void warns(Warning.Kind kind, String key, Supplier<Warning> words) {
                if (kind == Warning.Kind.RACE) {
                    races.accept(Race.of(words.get()));
                }
            }

            @Override
            public void notices(String line) {
                notices.accept(line);
            }
        };
        BootOptions followed = calls.attach(options).withEvents(sources);
        return Checks.attach(machine, calls, sources, Checks.Effort.FIND, listener, followed);
    }
}
