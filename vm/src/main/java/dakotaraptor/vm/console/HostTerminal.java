package dakotaraptor.vm.console;

import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import org.jline.terminal.Attributes;
import org.jline.terminal.Attributes.ControlChar;
import org.jline.terminal.Attributes.InputFlag;
import org.jline.terminal.Attributes.LocalFlag;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.impl.exec.ExecPty;
import org.jline.terminal.impl.exec.ExecTerminalProvider;
import org.jline.terminal.spi.Pty;
import org.jline.terminal.spi.SystemStream;

/**
 * The terminal on standard input, raw between {@link #enterRawMode} and {@link #restore}. Raw is for input only: the
 * terminal still turns each line feed of the output into a new line.
 */
final class HostTerminal {
    private static final boolean WINDOWS = System.getProperty("os.name", "").startsWith("Windows");
    private static final int FILE_TYPE = 0xf000;
    private static final int CHARACTER_DEVICE = 0x2000;

    private Closeable undo = () -> {};
    private boolean restored;

    /** Whether standard input is a terminal. This does not load JLine, which a piped run has no use for. */
    static boolean isPresent() {
        try {
            Path input = Path.of("/dev/stdin");
            int mode = (Integer) Files.getAttribute(input, "unix:mode");
            return (mode & FILE_TYPE) == CHARACTER_DEVICE && !Files.isSameFile(input, Path.of("/dev/null"));
        } catch (IOException | UnsupportedOperationException e) {
            return System.console() != null;
        }
    }

    /** Returns the keys. A terminal that cannot be made raw still works, a line at a time. */
    synchronized InputStream enterRawMode() {
        InputStream keys = new FileInputStream(FileDescriptor.in);
        if (restored) {
            return keys;
        }
        try {
            if (WINDOWS) {
                return enterOnWindows();
            }
            // JLine's system terminal insists that output is a terminal too, which rules out `dakota run 2>&1 | tee`.
            Pty pty = new ExecPty(new ExecTerminalProvider(), SystemStream.Input, "standard input") {};
            Attributes before = pty.getAttr();
            undo = () -> pty.setAttr(before);
            pty.setAttr(raw(before));
            return keys;
        } catch (IOException | IllegalStateException e) {
            return keys;
        }
    }

    private InputStream enterOnWindows() throws IOException {
        Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .dumb(false)
                .nativeSignals(false)
                .build();
        undo = terminal;
        terminal.setAttributes(raw(terminal.getAttributes()));
        return terminal.input();
    }

    private static Attributes raw(Attributes before) {
        Attributes raw = new Attributes(before);
        raw.setLocalFlags(EnumSet.of(LocalFlag.ICANON, LocalFlag.ECHO, LocalFlag.ISIG, LocalFlag.IEXTEN), false);
        raw.setInputFlags(EnumSet.of(InputFlag.IXON, InputFlag.ICRNL, InputFlag.INLCR, InputFlag.IGNCR), false);
        raw.setControlChar(ControlChar.VMIN, 1);
        raw.setControlChar(ControlChar.VTIME, 0);
        return raw;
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
