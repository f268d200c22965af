package dakotaraptor.linux.file;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.Console;
import java.util.function.BooleanSupplier;

/** What a terminal does to keys before a program reads them: it echoes them, and lets a line be edited. */
final class LineDiscipline {
    private static final int MOST_BYTES = 4096;
    private static final int BACKSPACE = 0x08;
    private static final int DELETE = 0x7f;
    private static final String RUB_OUT = "\b \b";

    final Termios settings = new Termios();

    private final Console console;
    private final byte[] line = new byte[MOST_BYTES];
    private int length;

    /** Whether Enter or Ctrl-D has ended the line, or some of it was there before lines were asked for. */
    private boolean ended;

    LineDiscipline(Console console) {
        this.console = console;
    }

    /** Whether a read of {@code wanted} bytes needs no more keys. */
    boolean isSatisfied(long wanted) {
        return settings.local(Termios.ICANON) ? ended : length >= Math.min(wanted, MOST_BYTES);
    }

    int length() {
        return length;
    }

    void type(int typed) {
        int key = translate(typed);
        if (key < 0) {
            return;
        } else if (!settings.local(Termios.ICANON)) {
            add(key);
        } else if (settings.is(key, Termios.VERASE) || key == BACKSPACE) { // Terminals differ in which one they send.
            eraseCharacter();
        } else if (settings.is(key, Termios.VKILL)) {
            eraseWhile(() -> true);
        } else if (settings.is(key, Termios.VWERASE) && settings.local(Termios.IEXTEN)) {
            eraseWhile(() -> line[length - 1] == ' ');
            eraseWhile(() -> line[length - 1] != ' ');
        } else if (settings.is(key, Termios.VEOF)) {
            ended = true;
        } else if (key == '\n' || settings.is(key, Termios.VEOL)) {
            add(key);
            ended = true;
        } else if (length < MOST_BYTES - 1) {
            add(key);
        }
    }

    /** Gives a reader as much as it has room for. A line that Ctrl-D ended at once gives nothing: the end of file. */
    void deliver(Transfer to) throws Failure {
        int count = (int) Math.min(to.remaining(), length);
        to.put(line, 0, count);
        length -= count;
        System.arraycopy(line, count, line, 0, length);
        ended &= length > 0;
    }

    void change(byte[] newSettings) {
        boolean tookLines = settings.local(Termios.ICANON);
        System.arraycopy(newSettings, 0, settings.bytes, 0, Termios.SIZE);
        if (settings.local(Termios.ICANON) != tookLines) {
            ended = !tookLines && length > 0;
        }
    }

    void discard() {
        length = 0;
        ended = false;
    }

    /** The key that counts for the one that was typed, or -1 for none. */
    private int translate(int key) {
        if (key == '\r') {
            return settings.input(Termios.IGNCR) ? -1 : settings.input(Termios.ICRNL) ? '\n' : key;
        }
        return key == '\n' && settings.input(Termios.INLCR) ? '\r' : key;
    }

    private void add(int key) {
        line[length++] = (byte) key;
        if (settings.local(Termios.ECHO)) {
            byte[] shown = isShownWithCaret(key) ? new byte[] {'^', (byte) (key ^ 0x40)} : new byte[] {(byte) key};
            console.send(shown, shown.length);
        } else if (key == '\n' && settings.local(Termios.ECHONL) && settings.local(Termios.ICANON)) {
            console.print("\n");
        }
    }

    private void eraseWhile(BooleanSupplier more) {
        while (length > 0 && more.getAsBoolean()) {
            eraseCharacter();
        }
    }

    private void eraseCharacter() {
        if (length == 0) {
            return;
        }
        do {
            length--;
        } while (length > 0 && (line[length] & 0xc0) == 0x80 && settings.input(Termios.IUTF8));
        if (settings.local(Termios.ECHO) && settings.local(Termios.ECHOE)) {
            console.print(RUB_OUT.repeat(isShownWithCaret(line[length] & 0xff) ? 2 : 1));
        }
    }

    private boolean isShownWithCaret(int key) {
        return settings.local(Termios.ECHOCTL) && (key < ' ' || key == DELETE) && key != '\n' && key != '\t';
    }
}
