package dakotaraptor.cli;

import dakotaraptor.inspect.Monitor;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.console.Console;
import dakotaraptor.vm.console.Controls;
import dakotaraptor.vm.debug.GdbServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One machine's time on the console, with all that can end it from outside: Ctrl-A x, {@code --timeout}, a signal and
 * a closed standard output. Each of those stops the machine and lets {@link #run} return, so that the command winds
 * up in one way. Flush the disk before closing the session: a signal waits only for that before the JVM exits.
 */
final class ConsoleSession implements Controls, AutoCloseable {
    private final Console console = Console.onStandardStreams(this);
    private final Watchdog watchdog = new Watchdog(console);
    private final ClockKind clock;
    private final @Nullable TimeLimit timeout;
    private final boolean stats;
    private volatile UnaryOperator<String> monitor = line -> "There is no monitor for this guest.";
    private @Nullable Monitor madeMonitor;
    private @Nullable Machine machine;
    private volatile @Nullable Halt stopped;
    private @Nullable Halt outputFailure;
    private @Nullable InetSocketAddress telnet;
    private @Nullable GdbServer gdb;
    private int status = ExitStatus.FAILURE;

    ConsoleSession(ClockKind clock, @Nullable TimeLimit timeout, boolean stats) {
        this.clock = clock;
        this.timeout = timeout;
        this.stats = stats;
    }

    void listen(InetSocketAddress address, boolean anyPort) {
        try {
            telnet = console.listen(address);
        } catch (IOException e) {
            if (!(anyPort && e instanceof BindException)) {
                throw new CommandFailure("telnet: cannot listen on " + AddressConverter.format(address), e);
            }
            listen(new InetSocketAddress(address.getAddress(), 0), false);
        }
    }

    void bindGdb(InetSocketAddress address) {
        try {
            gdb = GdbServer.bind(address);
        } catch (IOException e) {
            throw new CommandFailure("gdb: cannot listen on " + AddressConverter.format(address), e);
        }
    }

    /** The server that {@code --gdb} asked for. The caller gives it the machine before {@link #run}. */
    @Nullable
    GdbServer gdb() {
        return gdb;
    }

    /** Notes the command's exit status, for gdb, and returns it. */
    int exit(int status) {
        this.status = status;
        return status;
    }

    void start() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "session shutdown"));
        console.start();
    }

    Console console() {
        return console;
    }

    /** Gives a machine this session's console and clock. */
    Machine.Builder connect(Machine.Builder builder) {
        return builder.serial(console).clock(clock).notices(notice -> System.err.println("dakota: " + notice));
    }

    /** On the machine's thread: prints lines of dakota's own, in their place among the guest's output. */
    void report(String lines) {
        console.finishLine();
        System.err.print("dakota: " + lines);
    }

    /** Names what answers Ctrl-A c, and returns it for gdb. It is made at first use, on the machine's thread. */
    UnaryOperator<String> useMonitor(Supplier<Monitor> maker) {
        monitor = line -> {
            if (madeMonitor == null) {
                madeMonitor = gdb == null ? maker.get() : maker.get().besideGdb();
            }
            return madeMonitor.execute(line);
        };
        return monitor;
    }

    boolean wantsStatistics() {
        return stats;
    }

    /** Runs the machine on this thread until it halts. Lost output is a failure, even if it was the very last. */
    Halt run(Machine machine) {
        attach(machine);
        if (telnet != null) {
            System.err.println("telnet: listening on " + AddressConverter.format(telnet));
        }
        if (gdb != null) {
            System.err.println("gdb: listening on " + AddressConverter.format(gdb.address()));
        }
        if (timeout != null) {
            watchdog.stopAfter(timeout.endSetUp(), () -> stop(new Halt.TimedOut()), "--timeout", ExitStatus.TIMEOUT);
        }
        long start = System.nanoTime();
        Halt halt = machine.run();
        watchdog.machineHalted();
        console.finishLine();
        if (stats) {
            printStatistics(machine, System.nanoTime() - start);
        }
        if (stopped != null && console.hasAbandonedOutput()) {
            return stopped;
        }
        return outputFailure == null ? halt : outputFailure;
    }

    /** The exit status for a halt, once it has been explained on standard error. */
    static int status(Halt halt) {
        if (halt instanceof Halt.Failed failed) {
            throw new CommandFailure(failed.reason());
        } else if (halt instanceof Halt.TimedOut) {
            System.err.println("dakota: stopped by --timeout");
            return ExitStatus.TIMEOUT;
        }
        return halt instanceof Halt.PoweredOff off ? off.status() & 0xff : 0;
    }

    private synchronized void attach(Machine machine) {
        this.machine = machine;
        if (stopped != null) {
            machine.stop(stopped);
        }
    }

    private synchronized void stop(Halt halt) {
        stopped = halt;
        if (machine != null) {
            machine.stop(halt);
        }
    }

    private void onShutdown() {
        stop(new Halt.Quit());
        if (hasMachine()) {
            watchdog.awaitWindingUp("a signal");
        } else {
            console.restoreTerminal();
        }
    }

    private synchronized boolean hasMachine() {
        return machine != null;
    }

    @Override
    public void quit() {
        watchdog.stopAfter(Duration.ZERO, () -> stop(new Halt.Quit()), "the user", ExitStatus.INTERRUPTED);
    }

    @Override
    public void outputFailed(IOException cause) {
        outputFailure = new Halt.Failed("standard output: " + CommandFailure.describe(cause));
        stop(outputFailure);
    }

    @Override
    public String monitor(String commandLine) {
        if (commandLine.equals("quit")) {
            quit(); // From here, so that it also ends a machine that does not answer.
            return "";
        }
        FutureTask<String> answer = new FutureTask<>(() -> monitor.apply(commandLine));
        synchronized (this) {
            if (machine == null) {
                return "The machine has not started yet.";
            }
            machine.post(answer);
        }
        try {
            return answer.get(Watchdog.GRACE.toNanos(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            return "The monitor failed: " + e.getCause();
        } catch (TimeoutException | InterruptedException e) {
            answer.cancel(false);
            return watchdog.whereabouts();
        }
    }

    private static void printStatistics(Machine machine, long nanos) {
        var counts = machine.hart().statistics();
        System.err.printf(
                Locale.ROOT,
                "instructions  %,d%nseconds       %.3f%nspeed         %,.1f MIPS%n"
                        + "translations  %,d%nTLB misses    %,d%n",
                counts.instructions(),
                nanos / 1e9,
                counts.instructions() * 1e3 / nanos,
                counts.translations(),
                counts.tlbMisses());
    }

    @Override
    public void close() {
        try {
            if (gdb != null) {
                gdb.exited(status);
                gdb.close();
            }
            console.close();
        } finally {
            watchdog.sessionClosed();
        }
    }
}
