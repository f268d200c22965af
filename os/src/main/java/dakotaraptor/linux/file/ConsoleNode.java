package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.ENOTTY;
import static dakotaraptor.linux.file.Flags.POLLIN;
import static dakotaraptor.linux.file.Flags.POLLOUT;

import dakotaraptor.linux.abi.Caller;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.Stdout;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import java.util.List;

/**
 * A standard stream. The console's output always has the device number of a terminal, from which stdio concludes that
 * it should write each line at once, so none is lost in a crash. Piped input and diverted errors look like pipes.
 */
final class ConsoleNode extends Node {
    private static final long PSEUDO_TERMINAL_0 = 136 << 8;
    private static final int ROWS = 24;
    private static final int COLUMNS = 80;

    private static final int TCGETS = 0x5401;
    private static final int TCSETS = 0x5402;
    private static final int TCSETSW = 0x5403;
    private static final int TCSETSF = 0x5404;
    private static final int TCSBRK = 0x5409;
    private static final int TCFLSH = 0x540b;
    private static final int TIOCGWINSZ = 0x5413;
    private static final int TCOFLUSH = 1;
    private static final int TCIOFLUSH = 2;

    private final Terminal terminal;

    ConsoleNode(Volume volume, Type type, Terminal terminal) {
        super(volume, type, 0666);
        this.terminal = terminal;
    }

    @Override
    int links() {
        return 1;
    }

    @Override
    long deviceNumber() {
        return type == Type.DEVICE ? PSEUDO_TERMINAL_0 : 0;
    }

    @Override
    boolean hasPlaces() {
        return false;
    }

    @Override
    Step read(Opened file, Transfer to) throws Failure {
        return terminal.read(file, to);
    }

    @Override
    Step write(Opened file, Transfer from) throws Failure {
        for (UserBuffer next = from.current(); next != null; next = from.current()) {
            terminal.console.write(next, file.file() instanceof Stdout stream && stream.isDiverted());
        }
        return Step.done(from.done());
    }

    @Override
    int poll(Opened file, int wanted, List<Blocker> changes) {
        int events = file.writes() ? POLLOUT : 0;
        if (file.reads() && Flags.has(wanted, POLLIN)) {
            changes.add(terminal.console.readers());
            events |= terminal.isReadable() ? POLLIN : 0;
        }
        return events;
    }

    @Override
    long waitingBytes(Opened file) {
        return file.reads() ? terminal.waitingBytes() : 0;
    }

    /** The requests of {@code ioctl} that only a terminal knows. */
    void control(Caller caller, int request, long argument) throws Failure {
        // musl asks for the size where glibc looks at the device number.
        ENOTTY.when(type != Type.DEVICE || !(terminal.isTyped() || request == TIOCGWINSZ), "not a terminal");
        switch (request) {
            case TCGETS -> caller.memory().write(argument, terminal.discipline().settings.bytes);
            case TCSETS, TCSETSW, TCSETSF -> {
                byte[] settings = caller.read(argument, Termios.SIZE).array();
                if (request == TCSETSF) {
                    terminal.discipline().discard();
                }
                terminal.discipline().change(settings);
            }
            case TCFLSH -> {
                EINVAL.when(argument < 0 || argument > TCIOFLUSH, "no such queue");
                if (argument != TCOFLUSH) {
                    terminal.discardInput();
                }
            }
            case TCSBRK -> {} // Output never waits, so there is none to drain.
            case TIOCGWINSZ -> caller.writeWords(argument, COLUMNS << Short.SIZE | ROWS);
            default -> throw ENOTTY.failure("a request that this terminal does not know");
        }
    }
}
