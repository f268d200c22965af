package dakotaraptor.cli;

import dakotaraptor.vm.board.ClockKind;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of every command that runs one machine on the console. */
final class SessionFlags {
    @Option(
            names = "--telnet",
            paramLabel = "[HOST:]PORT",
            converter = AddressConverter.class,
            description = "Serve the console over telnet too, on loopback unless a host is named. 0 picks a free port.")
    private @Nullable InetSocketAddress telnet;

    @Option(names = "--any-port", description = "If the telnet port is taken, pick a free one.")
    private boolean anyPort;

    @Option(
            names = "--gdb",
            paramLabel = "[HOST:]PORT",
            converter = AddressConverter.class,
            description = "Wait for gdb, on loopback unless a host is named. 0 picks a free port.")
    private @Nullable InetSocketAddress gdb;

    @Option(
            names = "--clock",
            paramLabel = "CLOCK",
            description = "real (the default) follows the host; virtual counts instructions, so that runs repeat.")
    private @Nullable ClockKind clock;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            converter = SecondsConverter.class,
            description = "Stop with status 124 after this many of the host's seconds.")
    private @Nullable Duration timeout;

    @Option(names = "--stats", description = "At the end, print the machine's counts and each thread's times.")
    private boolean stats;

    private @Nullable TimeLimit timeLimit;

    /** Starts to count {@code --timeout}, unless that has begun. Call it before touching any of the user's files. */
    void startTimeout() {
        if (timeout != null && timeLimit == null) {
            timeLimit = new TimeLimit(timeout);
        }
    }

    ClockKind clock() {
        return clock == null ? ClockKind.REAL : clock;
    }

    /** Makes the clock virtual for the sake of another {@code flag}. */
    void requireVirtualClock(String flag) {
        if (clock == ClockKind.REAL) {
            throw new CommandFailure(flag + " needs the virtual clock, so it cannot go with --clock real");
        }
        clock = ClockKind.VIRTUAL;
    }

    /**
     * Binds the ports and takes over the console. A guest that {@code endsWithInput} is not shown that end while gdb
     * may want it.
     */
    ConsoleSession open(boolean endsWithInput) {
        startTimeout();
        ConsoleSession session = new ConsoleSession(clock(), timeLimit, stats);
        if (gdb != null) {
            session.bindGdb(gdb);
            if (endsWithInput) {
                session.console().outliveInput();
            }
        }
        if (telnet != null) {
            session.listen(telnet, anyPort);
        }
        session.start();
        return session;
    }
}
