package dakotaraptor.linux.file;

import static dakotaraptor.linux.file.Flags.O_NONBLOCK;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.ProcessControlBlock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The console, for Linux programs. What a person types goes through a {@link LineDiscipline}, and what is piped in is
 * data. Keys are taken only for a program that reads, and a line at a time, so those typed ahead stay for the shell.
 *
 * <p>The settings belong to a job: the Linux program that first used the terminal, or its eldest Linux ancestor. When
 * that ends, even by a crash with the echo off, the next job finds the terminal as new.
 */
final class Terminal {
    private static final long TENTH_OF_A_SECOND = Deadlines.SECOND / 10;

    final Console console;
    private final Deadlines deadlines;
    private LineDiscipline discipline;
    private @Nullable ProcessControlBlock job;

    Terminal(Console console, Deadlines deadlines) {
        this.console = console;
        this.deadlines = deadlines;
        this.discipline = new LineDiscipline(console);
        console.onCtrlC(this::isCtrlCData);
    }

    /** Call this before a process reads the terminal or touches its settings. */
    void usedBy(ProcessControlBlock process) {
        if (job == null || job.isZombie()) {
            discipline = new LineDiscipline(console);
            ProcessControlBlock eldest = process;
            for (var above = process.parent(); above != null && above.abi() != Abi.BOOK; above = above.parent()) {
                eldest = above;
            }
            job = eldest;
        }
    }

    LineDiscipline discipline() {
        return discipline;
    }

    Step read(Opened file, Transfer to) throws Failure {
        return to.current() == null ? Step.OK : read(file, to, Deadlines.NEVER);
    }

    /** Whether a read would not have to wait. */
    boolean isReadable() {
        if (!isTyped()) {
            return console.peek() != Console.NOTHING;
        }
        int least = discipline.settings.character(Termios.VTIME) > 0 ? 1 : Math.max(1, minimum());
        return takeKeys(least, least);
    }

    long waitingBytes() {
        if (!isTyped()) {
            return console.peek() == Console.NOTHING ? 0 : console.waitingBytes();
        }
        takeKeys(1, Integer.MAX_VALUE);
        return discipline.isSatisfied(0) ? discipline.length() : 0;
    }

    /** Drops what has been typed and not read. */
    void discardInput() {
        discipline.discard();
        while (isTyped() && console.waitingBytes() > 0) {
            console.skip();
        }
    }

    boolean isTyped() {
        return console.isTyped();
    }

    private Step read(Opened file, Transfer to, long deadline) throws Failure {
        if (!isTyped()) {
            return readData(file, to);
        }
        boolean takesLines = discipline.settings.local(Termios.ICANON);
        long time = takesLines ? 0 : discipline.settings.character(Termios.VTIME) * TENTH_OF_A_SECOND;
        int had = discipline.length();
        boolean enough = takeKeys(Math.min(to.remaining(), minimum() == 0 && time > 0 ? 1 : minimum()), to.remaining());
        boolean cannotWait = !takesLines && file.has(O_NONBLOCK) && discipline.length() > 0;
        if (enough || cannotWait || deadlines.now() >= deadline) {
            discipline.deliver(to);
            return Step.done(to.done());
        }
        // With a minimum the time runs from the latest key, and with none from the call.
        boolean startsNow = time > 0 && (minimum() == 0 ? deadline == Deadlines.NEVER : discipline.length() > had);
        long next = startsNow ? deadlines.now() + time : deadline;
        return file.await(deadlines.until(next, List.of(console.readers())), to, () -> read(file, to, next));
    }

    private Step readData(Opened file, Transfer to) throws Failure {
        if (console.peek() == Console.NOTHING) {
            return file.await(console.readers(), to, () -> read(file, to));
        }
        for (UserBuffer next = to.current(); next != null && hasMoreData(); next = to.current()) {
            console.read(next);
        }
        return Step.done(to.done());
    }

    /** On the virtual clock bytes come only when asked for, and a program expects a whole line from one read. */
    private boolean hasMoreData() {
        return console.waitingBytes() > 0 || (console.isInsideLine() && console.peek() >= 0);
    }

    /** Takes a line, or up to {@code most} keys. Returns whether it has that line, {@code least} keys, or the last. */
    private boolean takeKeys(long least, long most) {
        while (!discipline.isSatisfied(most)) {
            int key = console.peek();
            if (key < 0) {
                return key == Console.ENDED || discipline.isSatisfied(least);
            }
            console.skip();
            discipline.type(key);
        }
        return true;
    }

    private int minimum() {
        return discipline.settings.character(Termios.VMIN);
    }

    /** A Ctrl-C that interrupts also takes back the line that was being typed. */
    private boolean isCtrlCData() {
        Termios settings = discipline.settings;
        if (job != null && !job.isZombie() && !(settings.local(Termios.ISIG) && settings.is(3, Termios.VINTR))) {
            return true;
        }
        discipline.discard();
        return false;
    }
}
