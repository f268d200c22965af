package dakotaraptor.vm.console;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jline.terminal.Attributes;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/**
 * The terminal on standard input, raw between {@link #enterRawMode} and {@link #restore}. Raw is for input only: the
 * terminal still turns each line feed of the output into a new line.
 */
final class HostTerminal {
    static final int STDIN = 0;
    static final int STDOUT = 1;
    static final int STDERR = 2;

    private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");
    private static final String MAKE_RAW = "stty -icanon -echo -isig -iexten -ixon -icrnl -inlcr -igncr min 1 time 0";
    private static final int FILE_TYPE = 0xf000;
    private static final int CHARACTER_DEVICE = 0x2000;

    private Closeable undo = () -> {};
    private boolean restored;

    /** Whether a standard stream is a terminal. This does not load JLine, which a piped run has no use for. */
    @SuppressWarnings("SystemConsoleNull") // Only Java 22 to 24 have a console without a terminal.
    static boolean isTerminal(int descriptor) {
        try {
            Path stream = Path.of("/dev/fd/" + descriptor);
            int mode = (Integer) Files.getAttribute(stream, "unix:mode");
            if ((mode & FILE_TYPE) != CHARACTER_DEVICE || Files.isSameFile(stream, Path.of("/dev/null"))) {
                return false;
            }
            return stream.toRealPath().startsWith("/dev/pts") || isatty(descriptor);
        } catch (IOException | UnsupportedOperationException e) {
            return System.console() != null;
        }
    }

    /** Java has no such call, so it takes a process, which the usual cases are spared. */
    private static boolean isatty(int descriptor) throws IOException {
        Process test = new ProcessBuilder("test", "-t", Integer.toString(descriptor))
                .inheritIO()
                .start();
        return test.onExit().join().exitValue() == 0;
    }

    /** The width of the terminal that a standard stream goes to, or 0 if that is not known. */
    static int columns(int descriptor) {
        if (WINDOWS || !isTerminal(descriptor)) {
            return 0;
        }
        try {
            String size = run("sh", "-c", "stty size </dev/tty").strip();
            return Integer.parseInt(size.substring(size.indexOf(' ') + 1));
        } catch (IOException | NumberFormatException e) {
            return 0;
        }
    }

    /** Returns the keys. A terminal that cannot be made raw still works, a line at a time. */
    synchronized InputStream enterRawMode() {
        InputStream keys = StandardStreams.input();
        if (restored) {
            return keys;
        }
        try {
            if (WINDOWS) {
                return enterOnWindows();
            }
            enterOnUnix();
            return keys;
        } catch (IOException | IllegalStateException e) {
            return keys;
        }
    }

    /**
     * JLine's system terminal would add a fifth of a second to the launch, and needs output to be a terminal too, which
     * rules out {@code dakota run 2>&1 | tee log}. So this runs {@code stty}.
     */
    private void enterOnUnix() throws IOException {
        String before = run("stty", "-g").strip();
        undo = () -> run("stty", before);
        run(MAKE_RAW.split(" "));
    }

    /** Runs a command on the terminal and returns its output, without any warnings, which are no part of its answer. */
    private static String run(String... command) throws IOException {
        Process process = new ProcessBuilder(command)
                .redirectInput(Redirect.INHERIT)
                .redirectError(Redirect.DISCARD)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException(command[0] + " failed");
        }
        return output;
    }

    private InputStream enterOnWindows() throws IOException {
        Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .dumb(false)
                .nativeSignals(false)
                .build();
        undo = terminal;
        terminal.enterRawMode();
        Attributes raw = terminal.getAttributes();
        raw.setLocalFlag(Attributes.LocalFlag.ISIG, false);
        terminal.setAttributes(raw);
        return terminal.input();
    }

    /** Puts the settings back, once. Any thread may call it, even before the terminal is raw. */
    synchronized void restore() {
        if (!restored) {
            restored = true;
            try {
                undo.close();
            } catch (IOException e) {
                // The terminal has hung up, and its settings went with it.
            }
        }
    }
}
