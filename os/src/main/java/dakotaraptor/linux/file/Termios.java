package dakotaraptor.linux.file;

import dakotaraptor.os.mm.UserMemory;
import java.nio.ByteBuffer;

/** A terminal's settings, kept as the bytes of Linux's {@code struct termios}. */
final class Termios {
    static final int SIZE = 36;

    // Input flags.
    static final int INLCR = 0x40;
    static final int IGNCR = 0x80;
    static final int ICRNL = 0x100;
    static final int IUTF8 = 0x4000;

    // Local flags.
    static final int ISIG = 0x1;
    static final int ICANON = 0x2;
    static final int ECHO = 0x8;
    static final int ECHOE = 0x10;
    static final int ECHONL = 0x40;
    static final int ECHOCTL = 0x200;
    static final int IEXTEN = 0x8000;

    // The places of the special characters.
    static final int VINTR = 0;
    static final int VERASE = 2;
    static final int VKILL = 3;
    static final int VEOF = 4;
    static final int VTIME = 5;
    static final int VMIN = 6;
    static final int VEOL = 11;
    static final int VWERASE = 14;

    private static final int LOCAL_FLAGS = 12;
    private static final int CHARACTERS = 17;
    private static final int OPOST_ONLCR = 0x5;
    private static final int B38400_CS8_CREAD = 0xbf;
    private static final int ECHOK_ECHOKE = 0x820;

    /** Ctrl-C, Ctrl-\, Delete, Ctrl-U, Ctrl-D, no time, one byte, and so on, as {@code stty sane} leaves them. */
    private static final byte[] USUAL_CHARACTERS = {3, 28, 127, 21, 4, 0, 1, 0, 17, 19, 26, 0, 18, 15, 23, 22};

    final byte[] bytes = new byte[SIZE];
    private final ByteBuffer fields = UserMemory.fields(bytes);

    /** The settings of a terminal that echoes and takes lines. */
    Termios() {
        fields.putInt(ICRNL | IUTF8).putInt(OPOST_ONLCR).putInt(B38400_CS8_CREAD);
        fields.putInt(ISIG | ICANON | ECHO | ECHOE | ECHOK_ECHOKE | ECHOCTL | IEXTEN);
        fields.put(CHARACTERS, USUAL_CHARACTERS);
    }

    boolean input(int flag) {
        return (fields.getInt(0) & flag) != 0;
    }

    boolean local(int flag) {
        return (fields.getInt(LOCAL_FLAGS) & flag) != 0;
    }

    int character(int place) {
        return bytes[CHARACTERS + place] & 0xff;
    }

    /** Whether {@code key} is this special character. One that is set to zero is switched off. */
    boolean is(int key, int place) {
        return key != 0 && key == character(place);
    }
}
