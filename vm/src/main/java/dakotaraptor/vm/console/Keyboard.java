package dakotaraptor.vm.console;

import java.io.ByteArrayOutputStream;
import java.util.function.Consumer;

/**
 * One person's keys. They go to the guest, except for the Ctrl-A escapes and the lines typed at the monitor. The
 * terminal and each telnet client have a keyboard of their own, so one can be in the monitor while another is not.
 */
final class Keyboard {
    static final String PROMPT = "(monitor) ";
    static final int MAX_LINE = 256;

    private static final int CTRL_A = 0x01;
    private static final int CTRL_C = 0x03;
    private static final int CTRL_D = 0x04;
    private static final int CTRL_U = 0x15;
    private static final int ESCAPE = 0x1b;
    private static final int DELETE = 0x7f;
    private static final String RUB_OUT = "\b \b";
    private static final String FULL =
            "\n[" + (InputQueue.TYPED_LIMIT >> 20) + " MiB of input wait for the guest; more is dropped]\n";
    private static final String HELP = """

            Ctrl-A x       quit
            Ctrl-A c       switch between the guest and the monitor
            Ctrl-A h       show this help
            Ctrl-A Ctrl-A  send Ctrl-A to the guest
            """;

    private final InputQueue guest;
    private final Controls controls;
    private final Consumer<String> screen;
    private final ByteArrayOutputStream forGuest = new ByteArrayOutputStream();
    private final StringBuilder line = new StringBuilder();
    private boolean warned;
    private boolean afterCtrlA;
    private boolean inMonitor;
    private boolean inKeySequence;

    /** The {@code screen} shows text, with bare line feeds, to this person alone. */
    Keyboard(InputQueue guest, Controls controls, Consumer<String> screen) {
        this.guest = guest;
        this.controls = controls;
        this.screen = screen;
    }

    void type(byte[] keys) {
        for (byte key : keys) {
            press(key & 0xff);
        }
        if (forGuest.size() > 0) {
            boolean dropped = !guest.addTyped(forGuest.toByteArray());
            forGuest.reset();
            if (dropped && !warned) {
                screen.accept(FULL);
            }
            warned = dropped || (warned && guest.isBehind());
        }
    }

    private void press(int key) {
        if (afterCtrlA) {
            afterCtrlA = false;
            escape(key);
        } else if (key == CTRL_A) {
            afterCtrlA = true;
        } else {
            deliver(key);
        }
    }

    private void escape(int key) {
        switch (key) {
            case 'x', 'X' -> controls.quit();
            case 'c', 'C' -> switchMonitor();
            case 'h', 'H', '?' -> screen.accept(inMonitor ? HELP + PROMPT + line : HELP);
            case CTRL_A -> deliver(CTRL_A);
            default -> {
                deliver(CTRL_A);
                deliver(key);
            }
        }
    }

    private void deliver(int key) {
        if (inMonitor) {
            edit(key);
        } else {
            forGuest.write(key);
        }
    }

    private void switchMonitor() {
        inMonitor = !inMonitor;
        inKeySequence = false;
        line.setLength(0);
        screen.accept(inMonitor ? "\nType 'help' for the commands, Ctrl-A c to go back.\n" + PROMPT : "\n");
    }

    private void edit(int key) {
        if (inKeySequence) {
            // Arrows and function keys are ESC, then [ or O, then parameters, then a final byte from @ up.
            inKeySequence = key == '[' || key == 'O' || (key >= ' ' && key < '@');
            return;
        }
        switch (key) {
            case '\r', '\n' -> submit();
            case '\b', DELETE -> erase(Math.min(1, line.length()));
            case CTRL_U, CTRL_C -> erase(line.length());
            case CTRL_D -> switchMonitor();
            case ESCAPE -> inKeySequence = true;
            default -> append(key);
        }
    }

    private void append(int key) {
        if (key >= ' ' && key < DELETE && line.length() < MAX_LINE) {
            line.append((char) key);
            screen.accept(String.valueOf((char) key));
        }
    }

    private void erase(int count) {
        line.setLength(line.length() - count);
        screen.accept(RUB_OUT.repeat(count));
    }

    private void submit() {
        String command = line.toString().strip();
        line.setLength(0);
        screen.accept("\n");
        String answer = command.isEmpty() ? "" : controls.monitor(command);
        screen.accept(answer + (answer.isEmpty() || answer.endsWith("\n") ? "" : "\n") + PROMPT);
    }
}
