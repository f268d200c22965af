package dakotaraptor.os.drivers;

import dakotaraptor.vm.board.Hardware;

/**
 * The 16550 behind the console. Its modem lines carry what a plain byte stream cannot: the carrier drops when piped
 * input ends, DSR says that a person is typing, and the kernel raises RTS while a thread waits for input. A break
 * says that a Ctrl-C has been typed, however much input lies ahead of it.
 */
public final class Uart {
    public static final int IRQ = 10;

    private static final long BASE = 0x1000_0000L;
    private static final int DATA = 0;
    private static final int INTERRUPT_ENABLE = 1;
    private static final int FIFO_CONTROL = 2;
    private static final int LINE_CONTROL = 3;
    private static final int MODEM_CONTROL = 4;
    private static final int LINE_STATUS = 5;
    private static final int MODEM_STATUS = 6;

    private static final int ON_RECEIVED = 0x01;
    private static final int ON_BREAK = 0x04;
    private static final int ON_MODEM_CHANGE = 0x08;
    private static final int FIFO_ON = 0x01;
    private static final int EIGHT_BITS = 0x03;
    private static final int REQUEST_TO_SEND = 0x02;
    private static final int DATA_READY = 0x01;
    private static final int BREAK = 0x10;
    private static final int DATA_SET_READY = 0x20;
    private static final int CARRIER = 0x80;

    private final Hardware hardware;
    private boolean sawBreak;

    public Uart(Hardware hardware) {
        this.hardware = hardware;
        write(LINE_CONTROL, EIGHT_BITS);
        write(FIFO_CONTROL, FIFO_ON);
        interruptOnInput(true);
    }

    /** Sends a byte. This UART's transmitter is always empty again at once, so there is nothing to wait for. */
    public void send(byte value) {
        write(DATA, value);
    }

    public boolean hasInput() {
        int status = read(LINE_STATUS);
        sawBreak |= (status & BREAK) != 0;
        return (status & DATA_READY) != 0;
    }

    /** Whether {@link #hasInput} has come across a break since this was last asked. */
    public boolean takeBreak() {
        boolean saw = sawBreak;
        sawBreak = false;
        return saw;
    }

    /** Takes the byte that {@link #hasInput} announced. */
    public byte receive() {
        return (byte) read(DATA);
    }

    /** With this off, input waits in the UART and behind it. */
    public void interruptOnInput(boolean on) {
        write(INTERRUPT_ENABLE, ON_BREAK | ON_MODEM_CHANGE | (on ? ON_RECEIVED : 0));
    }

    public void requestInput(boolean wanted) {
        write(MODEM_CONTROL, wanted ? REQUEST_TO_SEND : 0);
    }

    /** Whether more input may come. Asking also acknowledges the interrupt for a change of the modem lines. */
    public boolean hasCarrier() {
        return (read(MODEM_STATUS) & CARRIER) != 0;
    }

    public boolean isTyped() {
        return (read(MODEM_STATUS) & DATA_SET_READY) != 0;
    }

    private int read(int register) {
        return (int) hardware.load(BASE + register, 1);
    }

    private void write(int register, int value) {
        hardware.store(BASE + register, 1, value);
    }
}
