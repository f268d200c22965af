package dakotaraptor.cli;

import dakotaraptor.explore.run.RunException;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.inspect.Monitor;
import dakotaraptor.inspect.gdb.KernelGdb;
import dakotaraptor.linux.LinuxOptions;
import dakotaraptor.os.boot.BootException;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.debug.GdbServer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** Assembles console, disk, machine and kernel from the flags, and runs them: the common part of run, exec and demo. */
final class KernelRunner {
    @Mixin
    private MachineFlags machineFlags = new MachineFlags();

    @Mixin
    private KernelFlags kernelFlags = new KernelFlags();

    @Mixin
    private SessionFlags sessionFlags = new SessionFlags();

    @Mixin
    private Watchers watchers = new Watchers();

    @Mixin
    private ErrorStream errorStream = new ErrorStream();

    private @Nullable Schedule schedule;

    void startTimeout() {
        sessionFlags.startTimeout();
    }

    /** Lets the kernel run Linux programs too. On the real clock they get today's date. */
    BootOptions withLinux(LinuxOptions linux, BootOptions options) {
        return (sessionFlags.clock() == ClockKind.REAL ? linux.inRealTime() : linux).attach(options);
    }

    /** Makes the run repeat one that the explorer made. */
    void follow(Schedule replayed) {
        if (kernelFlags.namesScheduler()) {
            throw new CommandFailure("--schedule takes the scheduler's place, so it cannot go with --scheduler");
        }
        sessionFlags.requireVirtualClock("--schedule");
        schedule = replayed;
    }

    /**
     * Returns the exit status. Quitting is a failure only if it cuts short the run of {@code oneProgram}. No file of
     * the host's changes until all that may be refused has been granted.
     */
    int run(OpenDisk disk, BootOptions requested, boolean oneProgram) {
        BootOptions options = kernelFlags.withScheduler(requested);
        try (ConsoleSession session = sessionFlags.open(!oneProgram)) {
            Machine machine =
                    session.connect(machineFlags.builder()).disk(disk.disk()).build();
            Kernel kernel;
            Halt halt;
            try (Watchers tools = watchers;
                    ErrorStream errors = errorStream) {
                tools.open();
                errors.open();
                disk.commit();
                BootOptions watched = tools.attach(session, machine, kernelFlags.withLog(options, machine), schedule);
                kernel = load(session, machine, disk, watched, oneProgram);
                tools.watch(kernel);
                errors.divert(kernel);
                halt = session.run(machine);
                tools.printStatistics();
                if (kernel.outcome() instanceof Outcome.Unfinished) {
                    kernel.sync(); // It was stopped from outside, with writes perhaps still in its cache.
                }
                disk.flush();
            }
            return session.exit(
                    watchers.endedLivelock() ? ExitStatus.DEADLOCK : status(halt, kernel.outcome(), oneProgram));
        } catch (BootException e) {
            throw new CommandFailure(String.valueOf(e.getMessage()));
        }
    }

    /** Loads the kernel, with the monitor and perhaps gdb looking on. */
    private static Kernel load(
            ConsoleSession session, Machine machine, OpenDisk disk, BootOptions options, boolean oneProgram) {
        GdbServer server = session.gdb();
        KernelGdb gdb =
                server == null ? null : new KernelGdb(server, disk.files().programSymbols(), oneProgram);
        Kernel kernel = Kernel.load(machine.hardware(), gdb == null ? options : options.withEvents(gdb));
        UnaryOperator<String> monitor = session.useMonitor(() -> new Monitor(kernel, machine));
        if (gdb != null) {
            gdb.serve(machine, kernel, monitor);
        }
        return kernel;
    }

    private static int status(Halt halt, Outcome outcome, boolean oneProgram) {
        RunException.throwIfBroken(halt, outcome);
        if (halt instanceof Halt.Quit) {
            return oneProgram ? ExitStatus.INTERRUPTED : 0;
        } else if (halt instanceof Halt.TimedOut || outcome instanceof Outcome.Unfinished) {
            return ConsoleSession.status(halt);
        }
        return outcome instanceof Outcome.Exited exited ? exited.code() & 0xff : ExitStatus.DEADLOCK;
    }
}
