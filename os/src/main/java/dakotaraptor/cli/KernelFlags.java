package dakotaraptor.cli;

import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.task.Schedulers;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that configure our kernel. */
final class KernelFlags {
    @Option(
            names = "--scheduler",
            paramLabel = "NAME",
            completionCandidates = SchedulerNames.class,
            description = "One of ${COMPLETION-CANDIDATES} (default: round-robin).")
    private @Nullable String scheduler;

    BootOptions apply(BootOptions options) {
        if (scheduler == null) {
            return options;
        }
        return options.withScheduler(Schedulers.named(scheduler)
                .orElseThrow(() -> new CommandFailure("there is no scheduler '" + scheduler + "': --scheduler takes "
                        + String.join(" or ", Schedulers.names()))));
    }

    /** Lets the help text and the completion script list a scheduler that a student has added. */
    static final class SchedulerNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Schedulers.names().iterator();
        }
    }
}
