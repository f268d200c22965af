package dakotaraptor.linux;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.linux.abi.HostProgram;
import dakotaraptor.os.boot.BootOptions;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a kernel runs Linux programs. It runs none until these are {@linkplain #attach attached} to its options.
 *
 * @param kinds the programs, by name, whose kind is not to be guessed
 * @param bootDate in nanoseconds since 1970
 * @param seed of the random bytes that programs are given
 */
public record LinuxOptions(@Nullable HostProgram host, Map<String, ProgramKind> kinds, long bootDate, long seed) {
    /** Every run is alike, and begins on 1 January 2025. */
    public static final LinuxOptions DEFAULT = new LinuxOptions(null, Map.of(), 1_735_689_600 * Deadlines.SECOND, 0);

    public LinuxOptions withHost(HostProgram program) {
        return new LinuxOptions(program, kinds, bootDate, seed);
    }

    public LinuxOptions withKind(String name, ProgramKind kind) {
        return new LinuxOptions(host, Map.of(name, kind), bootDate, seed);
    }

    /** Has today's date, and other random bytes in each run. */
    public LinuxOptions inRealTime() {
        long date = System.currentTimeMillis() * (Deadlines.SECOND / 1000);
        return new LinuxOptions(host, kinds, date, date ^ System.nanoTime());
    }

    public BootOptions attach(BootOptions options) {
        BootOptions.Init init = kernel -> {
            kernel.processes().useLoader(new Linux(kernel, this).loader);
            options.init().start(kernel);
        };
        return new BootOptions(init, options.scheduler(), options.watchers(), options.asids());
    }
}
