package dakotaraptor.cli;

import dakotaraptor.explore.race.RaceDetector;
import dakotaraptor.explore.run.Director;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.inspect.SchedulerWatch;
import dakotaraptor.inspect.ThreadTimes;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.trace.Tracer;
import dakotaraptor.vm.board.Machine;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for the tools that watch one run, and the tools: {@link #open}, {@link #attach}, run, then close. */
final class Watchers implements AutoCloseable {
    /** The first bytes of an ELF file and of an easy-fs image. */
    private static final List<String> PRECIOUS = List.of("7f454c46", "0100803b");

    @Option(names = "--races", description = "Report data races on standard error.")
    private boolean races;

    @Option(names = "--trace", paramLabel = "FILE", description = "Write a timeline of the threads, for Perfetto.")
    private @Nullable Path traceFile;

    private @Nullable Writer traceWriter;
    private @Nullable Tracer tracer;
    private @Nullable SchedulerWatch scheduler;
    private @Nullable ThreadTimes times;

    /** Creates or empties the trace file, or else refuses and changes nothing. */
    void open() {
        if (traceFile != null) {
            try {
                if (isProgramOrImage(traceFile)) {
                    throw new CommandFailure(traceFile + ": --trace will not overwrite a program or a disk image");
                }
                traceWriter = Files.newBufferedWriter(traceFile);
            } catch (IOException e) {
                throw new CommandFailure(traceFile, e);
            }
        }
    }

    private static boolean isProgramOrImage(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return PRECIOUS.contains(HexFormat.of().formatHex(in.readNBytes(Integer.BYTES)));
        }
    }

    /** Returns the options with the tools added, under which the kernel also follows a schedule if there is one. */
    BootOptions attach(ConsoleSession session, Machine machine, BootOptions requested, @Nullable Schedule schedule) {
        BootOptions options;
        if (schedule == null) {
            scheduler = new SchedulerWatch(requested.scheduler(), machine::nanos, text -> session.report(text + "\n"));
            options = requested.withScheduler(scheduler);
        } else {
            options = Director.replaying(machine, schedule).attach(requested);
        }
        if (session.wantsStatistics()) {
            times = new ThreadTimes(machine::nanos);
            options = options.withEvents(times);
        }
        if (races) {
            RaceDetector detector = new RaceDetector(
                    machine, notice -> session.report(notice + "\n"), race -> session.report(race.describe()));
            options = detector.attach(options);
        }
        if (traceWriter != null) {
            tracer = new Tracer(traceWriter, machine::nanos, Tracer.MOST_BYTES);
            options = options.withEvents(tracer);
        }
        return options;
    }

    /** Shows the tools the kernel that was loaded with their options. */
    void watch(Kernel kernel) {
        if (scheduler != null) {
            scheduler.watch(kernel);
        }
    }

    void printStatistics() {
        if (times != null) {
            System.err.print(times.table());
        }
    }

    @Override
    public void close() {
        try {
            if (tracer != null) {
                tracer.close();
                if (tracer.isFull()) {
                    System.err.println(
                            "dakota: the trace stops at its limit of " + SizeConverter.format(Tracer.MOST_BYTES));
                }
            } else if (traceWriter != null) {
                traceWriter.close();
            }
        } catch (IOException e) {
            throw new CommandFailure(String.valueOf(traceFile), e);
        }
    }
}
