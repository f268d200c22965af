package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.check.Checks;
import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Observes a replay for the words of its warnings, and stops it once it has had time to show them. */
final class Witness implements Observer {
    /** A run no longer than this is seen to its end. */
    private static final long SHORT_RUN = 5_000_000;

    private final DebugInfoCache programs;
    private final long instructions;
    private final List<Warning> warnings = new ArrayList<>();
    private @Nullable Machine machine;

    Witness(DebugInfoCache programs, long instructions) {
        this.programs = programs;
        this.instructions = Math.max(instructions, SHORT_RUN);
    }

    List<Warning> warnings() {
        return warnings;
    }

    @Override
    public BootOptions attach(Machine attached, Calls calls, BootOptions options) {
        machine = attached;
        Sources sources = new Sources(attached, programs);
        Checks.Listener listener = (kind, key, words) -> warnings.add(words.get());
        return Checks.attach(attached, calls, sources, Checks.Effort.EXPLAIN, listener, options.withEvents(sources));
    }

    @Override
    public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
        if (machine != null && machine.hart().executed() - SHORT_RUN > instructions) {
            machine.stop(new Halt.TimedOut());
        }
    }
}
