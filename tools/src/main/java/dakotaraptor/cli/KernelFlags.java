package dakotaraptor.cli;

import dakotaraptor.inspect.KernelLog;
import dakotaraptor.inspect.KernelLog.Subsystem;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.task.Schedulers;
import dakotaraptor.vm.board.Machine;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that configure our kernel. */
final class KernelFlags {
    @Option(
            names = "--scheduler",
            paramLabel = "POLICY",
            completionCandidates = SchedulerNames.class,
            description = "One of ${COMPLETION-CANDIDATES} (default: round-robin).")
    private @Nullable String scheduler;

    @Option(
            names = "--log",
            paramLabel = "SUBSYSTEMS",
            converter = Subsystems.class,
            completionCandidates = Subsystems.class,
            description = "Log to standard error. A list, with commas, of ${COMPLETION-CANDIDATES}.")
    private List<Logged> log = new ArrayList<>();

    /** The subsystems that one {@code --log} names. */
    record Logged(Set<Subsystem> subsystems) {}

    /** Adds the log, if one is wanted, with the time that {@code machine} keeps. */
    BootOptions withLog(BootOptions options, Machine machine) {
        if (log.isEmpty()) {
            return options;
        }
        Set<Subsystem> subsystems = EnumSet.noneOf(Subsystem.class);
        log.forEach(logged -> subsystems.addAll(logged.subsystems()));
        return options.withEvents(new KernelLog(subsystems, System.err, machine::nanos));
    }

    boolean namesScheduler() {
        return scheduler != null;
    }

    BootOptions withScheduler(BootOptions options) {
        if (scheduler == null) {
            return options;
        }
        return options.withScheduler(Schedulers.named(scheduler)
                .orElseThrow(() -> new CommandFailure("there is no scheduler '" + scheduler + "': --scheduler takes "
                        + String.join(" or ", Schedulers.names()))));
    }

    /** Reads, and lists, the names that {@code --log} takes. */
    static final class Subsystems implements ITypeConverter<Logged>, Iterable<String> {
        @Override
        public Logged convert(String text) {
            Set<Subsystem> named = EnumSet.noneOf(Subsystem.class);
            for (String word : text.split(",", -1)) {
                String name = word.strip().toUpperCase(Locale.ROOT);
                try {
                    named.addAll(name.equals("ALL") ? EnumSet.allOf(Subsystem.class) : Set.of(Subsystem.valueOf(name)));
                } catch (IllegalArgumentException e) {
                    throw new TypeConversionException("'" + word + "' is not one of " + String.join(", ", this));
                }
            }
            return new Logged(named);
        }

        @Override
        public Iterator<String> iterator() {
            List<String> names = new ArrayList<>();
            for (Subsystem subsystem : Subsystem.values()) {
                names.add(subsystem.name().toLowerCase(Locale.ROOT));
            }
            names.add("all");
            return names.iterator();
        }
    }

    /** Lets the help text and the completion script list a scheduler that a student has added. */
    static final class SchedulerNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Schedulers.names().iterator();
        }
    }
}
