package dakotaraptor.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Libraries;
import dakotaraptor.explore.check.Checks;
import dakotaraptor.explore.run.Director;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.inspect.SchedulerWatch;
import dakotaraptor.inspect.ThreadTimes;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.trace.Tracer;
import dakotaraptor.vm.board.Machine;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for the tools that watch one run, and the tools: {@link #open}, {@link #attach}, run, then close. */
final class Watchers implements AutoCloseable {
    @Option(names = "--races", description = "Report data races, misused locks and uses after free on standard error.")
    private boolean races;

    @Option(names = "--trace", paramLabel = "FILE", description = "Write a timeline of the threads, for Perfetto.")
    private @Nullable Path traceFile;

    private @Nullable Writer traceWriter;
    private @Nullable Tracer tracer;
    private @Nullable Warner warner;
    private @Nullable SchedulerWatch scheduler;
    private @Nullable ThreadTimes times;

    /** Creates or empties the trace file, or else refuses and changes nothing. */
    void open() {
        if (traceFile != null) {
            traceWriter = new BufferedWriter(new OutputStreamWriter(OutputFile.open("--trace", traceFile), UTF_8));
        }
    }

    /** Returns the options with the tools added, under which the kernel also follows a schedule if there is one. */
    BootOptions attach(ConsoleSession session, Machine machine, BootOptions requested, @Nullable Schedule schedule) {
        DebugInfoCache programs = new DebugInfoCache();
        Sources sources = new Sources(machine, programs);
        BootOptions options = requested.withEvents(sources);
        Warner listener = new Warner(session, machine, sources);
        warner = listener;
        Director director = schedule == null ? null : Director.replaying(machine, schedule, listener);
        if (director == null) {
            scheduler = new SchedulerWatch(requested.scheduler(), machine::nanos, text -> session.report(text + "\n"));
            options = options.withScheduler(scheduler);
        } else {
            options = director.attach(options);
        }
        if (session.wantsStatistics()) {
            times = new ThreadTimes(machine::nanos);
            options = options.withEvents(times);
        }
        if (races) {
            Calls calls = director == null ? new Calls(machine, new Libraries(programs)) : director.calls();
            options = director == null ? calls.attach(options) : options;
            options = Checks.attach(machine, calls, sources, Checks.Effort.EXPLAIN, listener, options);
        }
        if (traceWriter != null) {
            tracer = new Tracer(traceWriter, machine::nanos, Tracer.MOST_BYTES);
            options = options.withEvents(tracer);
        }
        return options;
    }

    /** Whether a replay has been stopped because it was proved never to end. */
    boolean endedLivelock() {
        return warner != null && warner.endedLivelock();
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
