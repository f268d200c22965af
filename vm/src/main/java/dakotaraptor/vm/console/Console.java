package dakotaraptor.vm.console;

import dakotaraptor.vm.device.SerialLine;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * The serial line of a machine run from the command line. Create it, {@link #listen} if telnet is wanted, {@link
 * #start} it, give it to the machine, and close it when the machine has stopped.
 *
 * <p>Standard output gets the guest's bytes unchanged and nothing else. Piped input reaches the guest unchanged; only
 * a person's keys have escapes.
 */
public final class Console implements SerialLine, AutoCloseable {
    private static final int USUAL_COLUMNS = 80;
    private static final int BUFFER_SIZE = 8192;

    private final @Nullable HostTerminal terminal;
    private final InputStream pipe;
    private final OutputStream out;
    private final PrintStream err;
    private final Controls controls;
    private final InputQueue input = new InputQueue();
    private final CountDownLatch terminalIsRaw;
    private @Nullable TelnetServer telnet;
    private volatile boolean outlivesInput;
    private volatile boolean writing;
    private volatile boolean outputAbandoned;

    // These belong to the machine's thread.
    private final byte[] pending = new byte[BUFFER_SIZE];
    private int pendingCount;
    private boolean outputWorks = true;
    private boolean inMidLine;

    /** Whether this process's standard input is a terminal. */
    public static boolean hasTerminal() {
        return HostTerminal.isTerminal(HostTerminal.STDIN);
    }

    /** Whether its standard error is one. */
    public static boolean errorsGoToTerminal() {
        return HostTerminal.isTerminal(HostTerminal.STDERR);
    }

    /** How wide a line of standard output, or else error, may be: as {@code COLUMNS} or its terminal says, or 80. */
    public static int columns(boolean ofOutput) {
        String told = System.getenv().getOrDefault("COLUMNS", "").strip();
        int columns = told.matches("0*[1-9]\\d{0,5}")
                ? Integer.parseInt(told)
                : HostTerminal.columns(ofOutput ? HostTerminal.STDOUT : HostTerminal.STDERR);
        return columns > 0 ? columns : USUAL_COLUMNS;
    }

    /** This process's standard input, or none if that is a terminal. It waits even on a non-blocking descriptor. */
    public static InputStream pipedInput() {
        return hasTerminal() ? InputStream.nullInputStream() : StandardStreams.input();
    }

    /** A console on this process's standard streams. */
    public static Console onStandardStreams(Controls controls) {
        return new Console(
                hasTerminal() ? new HostTerminal() : null,
                StandardStreams.input(),
                StandardStreams.output(),
                System.err,
                controls);
    }

    /** Input comes from the terminal if there is one, and else from the pipe. */
    Console(@Nullable HostTerminal terminal, InputStream pipe, OutputStream out, PrintStream err, Controls controls) {
        this.terminal = terminal;
        this.pipe = pipe;
        this.out = out;
        this.err = err;
        this.controls = controls;
        this.terminalIsRaw = new CountDownLatch(terminal == null ? 0 : 1);
    }

    /** Serves telnet clients too, and returns the address that was bound. */
    public InetSocketAddress listen(InetSocketAddress address) throws IOException {
        TelnetServer server = TelnetServer.open(address, input, controls);
        telnet = server;
        outlivesInput = true;
        return server.address();
    }

    /** Keeps the end of standard input from the guest, as {@link #listen} does, for a listener of another kind. */
    public void outliveInput() {
        outlivesInput = true;
    }

    /** Begins to read standard input. A terminal turns raw in the background, beside the boot. */
    public void start() {
        Thread reader = new Thread(this::readInput, "console input");
        reader.setDaemon(true);
        reader.start();
    }

    private void readInput() {
        try {
            if (terminal == null) {
                readPipe();
            } else {
                readTerminal(terminal);
            }
        } catch (IOException | InterruptedException e) {
            // Input that cannot be read has ended.
        }
        if (!outlivesInput) {
            input.end();
        }
    }

    private void readPipe() throws IOException, InterruptedException {
        byte[] buffer = new byte[BUFFER_SIZE];
        for (int count = pipe.read(buffer); count >= 0; count = pipe.read(buffer)) {
            input.addPiped(Arrays.copyOf(buffer, count));
            input.awaitRoom();
        }
    }

    private void readTerminal(HostTerminal terminal) throws IOException {
        InputStream keys;
        try {
            keys = terminal.enterRawMode();
        } finally {
            terminalIsRaw.countDown();
        }
        Keyboard keyboard = new Keyboard(input, controls, err::print);
        byte[] buffer = new byte[BUFFER_SIZE];
        for (int count = keys.read(buffer); count >= 0; count = keys.read(buffer)) {
            keyboard.type(Arrays.copyOf(buffer, count));
        }
    }

    @Override
    public int poll() {
        return input.poll();
    }

    @Override
    public boolean isScripted() {
        return terminal == null && telnet == null;
    }

    @Override
    public boolean isTyped() {
        return input.lastWasTyped();
    }

    @Override
    public boolean takeBreak() {
        return input.takeBreak();
    }

    @Override
    public void onInput(Runnable wakeUp) {
        input.onInput(wakeUp);
    }

    @Override
    public void send(int value) {
        pending[pendingCount++] = (byte) value;
        if (pendingCount == pending.length) {
            flush();
        }
    }

    @Override
    public void flush() {
        if (pendingCount == 0) {
            return;
        }
        if (telnet != null) {
            telnet.broadcast(pending, pendingCount);
        }
        if (outputWorks) {
            writePending();
        }
        inMidLine = pending[pendingCount - 1] != '\n';
        pendingCount = 0;
    }

    private void writePending() {
        try {
            terminalIsRaw.await(); // Keys typed at a prompt shown too early would be echoed twice.
            writing = true;
            out.write(pending, 0, pendingCount);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IOException e) {
            outputWorks = false;
            if (telnet == null && !outputAbandoned) {
                controls.outputFailed(e);
            }
        } finally {
            writing = false;
        }
    }

    /**
     * From any thread: if the machine's thread is waiting for standard output to be read, frees it by giving that up,
     * and returns true.
     */
    public boolean abandonOutput() {
        if (writing) {
            outputAbandoned = true;
            try {
                out.close();
            } catch (IOException e) {
                // It is closed all the same.
            }
        }
        return outputAbandoned;
    }

    public boolean hasAbandonedOutput() {
        return outputAbandoned;
    }

    /** Moves a terminal's cursor off the guest's unfinished line, before the host has something to say. */
    public void finishLine() {
        flush();
        if (terminal != null && inMidLine) {
            err.println();
            inMidLine = false;
        }
    }

    /** Gives the terminal its settings back. Any thread may call this, for when there is no time to close. */
    public void restoreTerminal() {
        if (terminal != null) {
            terminal.restore();
        }
    }

    @Override
    public void close() {
        finishLine();
        restoreTerminal();
        if (telnet != null) {
            telnet.close();
        }
    }
}
