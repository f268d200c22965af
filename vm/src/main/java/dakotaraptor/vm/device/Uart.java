package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Device;

/**
 * A 16550A with no baud rate: a byte written is on the {@link SerialLine} at once.
 *
 * <p>It never takes input by itself. Whoever owns it decides when to call {@link #receive}, and is told through
 * {@link Demand} when that may have become worthwhile. Input is never lost: the FIFO cannot overrun, and resetting it
 * discards only what a loopback test put there.
 *
 * <p>It asks for an interrupt when the reason for one changes, and again for each byte that moves while there is one.
 * So a driver that takes one byte at a time misses none, and one that never acknowledges is not interrupted for ever.
 *
 * <p>Two modem lines describe the far end. DCD stays up until input has ended and all of it has been read, and DSR is
 * up when a person typed the latest byte.
 */
public final class Uart implements Device {
    /** Hears, in the middle of an instruction, of what the guest does about input. */
    public interface Demand {
        /** The FIFO has been drained, or the interrupt or modem controls have been written. */
        void changed();

        /** The guest is reading the line status, and the FIFO is empty. */
        default void polled() {}

        /** The guest has sent a byte, which is what its latest look at the line status was for. */
        default void sent() {}

        /** Firmware is reading on the guest's behalf, and the FIFO is empty. */
        default void requested() {}
    }

    private static final int FIFO_SIZE = 16;

    // Registers. With LCR_DIVISOR_LATCH set, the first two are the baud-rate divisor instead.
    private static final int DATA = 0;
    private static final int IER = 1;
    private static final int IIR_FCR = 2;
    private static final int LCR = 3;
    private static final int MCR = 4;
    private static final int LSR = 5;
    private static final int MSR = 6;
    private static final int SCRATCH = 7;

    private static final int IER_RECEIVED = 0x01;
    private static final int IER_TRANSMITTER_EMPTY = 0x02;
    private static final int IER_LINE_STATUS = 0x04;
    private static final int IER_MODEM = 0x08;
    private static final int IER_MASK = 0x0f;
    private static final int IIR_MODEM = 0x00;
    private static final int IIR_NONE = 0x01;
    private static final int IIR_TRANSMITTER_EMPTY = 0x02;
    private static final int IIR_RECEIVED = 0x04;
    private static final int IIR_LINE_STATUS = 0x06;
    private static final int IIR_TIMEOUT = 0x0c;
    private static final int IIR_FIFO_ENABLED = 0xc0;
    private static final int FCR_ENABLE = 0x01;
    private static final int FCR_RESET_RECEIVER = 0x02;
    private static final int FCR_TRIGGER_SHIFT = 6;
    private static final int LCR_DIVISOR_LATCH = 0x80;
    private static final int MCR_DTR = 0x01;
    private static final int MCR_RTS = 0x02;
    private static final int MCR_OUT1 = 0x04;
    private static final int MCR_OUT2 = 0x08;
    private static final int MCR_LOOPBACK = 0x10;
    private static final int MCR_MASK = 0x1f;
    private static final int LSR_DATA_READY = 0x01;
    private static final int LSR_BREAK = 0x10;
    private static final int LSR_TRANSMITTER_IDLE = 0x60;
    private static final int MSR_CTS = 0x10;
    private static final int MSR_DSR = 0x20;
    private static final int MSR_RI = 0x40;
    private static final int MSR_DCD = 0x80;
    private static final int MSR_DELTA_SHIFT = 4;

    private final SerialLine line;
    private final InterruptLine interrupt;
    private Demand demand = () -> {};

    private final byte[] fifo = new byte[FIFO_SIZE];
    private int head;
    private int count;
    private boolean ended;
    private boolean typed;
    private boolean broken;

    private final byte[] divisor = new byte[2];
    private int ier;
    private int fcr;
    private int lcr;
    private int mcr;
    private int scratch;
    private int modemLines = MSR_CTS | MSR_DCD;
    private int modemDeltas;
    private boolean transmitterEmptied;

    /** What IIR said when the interrupt line was last set. */
    private int signalled = IIR_NONE;

    public Uart(SerialLine line, InterruptLine interrupt) {
        this.line = line;
        this.interrupt = interrupt;
    }

    public void onDemand(Demand listener) {
        demand = listener;
    }

    /** Whether {@link #receive} could take anything: there is room, and input has not ended. */
    public boolean canReceive() {
        return !ended && !isLoopback() && count < ((fcr & FCR_ENABLE) != 0 ? FIFO_SIZE : 1);
    }

    /** Moves one byte from the line to the FIFO if it can. Returns what the line said, or else {@code NOTHING}. */
    public int receive() {
        int value = canReceive() ? line.poll() : SerialLine.NOTHING;
        if (value == SerialLine.NOTHING) {
            return value;
        }
        if (value == SerialLine.ENDED) {
            ended = true;
        } else {
            push(value);
            typed = line.isTyped();
        }
        update(true);
        return value;
    }

    /** Takes a break from the line, if there is one. It needs no room, so it overtakes the bytes that wait. */
    public void receiveBreak() {
        if (line.takeBreak()) {
            broken = true;
            update(true);
        }
    }

    public boolean isEmpty() {
        return count == 0;
    }

    public boolean requestsToSend() {
        return (mcr & MCR_RTS) != 0;
    }

    public boolean interruptsOnReceive() {
        return (ier & IER_RECEIVED) != 0;
    }

    /** For firmware: the next byte of input, or -1. */
    public int getChar() {
        if (count == 0) {
            demand.requested();
        }
        return count == 0 ? -1 : pop();
    }

    /** For firmware: sends a byte, whatever state the guest has left the registers in. */
    public void putChar(int value) {
        line.send(value & 0xff);
    }

    @Override
    public long read(long offset, int size) {
        int register = (int) offset & SCRATCH;
        if (register <= IER && (lcr & LCR_DIVISOR_LATCH) != 0) {
            return divisor[register] & 0xff;
        }
        return switch (register) {
            case DATA -> count == 0 ? 0 : pop();
            case IER -> ier;
            case IIR_FCR -> readInterruptIdentity();
            case LCR -> lcr;
            case MCR -> mcr;
            case LSR -> readLineStatus();
            case MSR -> readModemStatus();
            default -> scratch;
        };
    }

    @Override
    public void write(long offset, int size, long wide) {
        int register = (int) offset & SCRATCH;
        int value = (int) wide & 0xff;
        if (register <= IER && (lcr & LCR_DIVISOR_LATCH) != 0) {
            divisor[register] = (byte) value;
            return;
        }
        switch (register) {
            case DATA -> transmit(value);
            case IER -> enableInterrupts(value);
            case IIR_FCR -> controlFifo(value);
            case LCR -> lcr = value;
            case MCR -> mcr = value & MCR_MASK;
            case SCRATCH -> scratch = value;
            default -> {}
        }
        update(register == DATA);
        if (register == IER || register == MCR) {
            demand.changed();
        }
    }

    private void transmit(int value) {
        if (!isLoopback()) {
            line.send(value);
            demand.sent();
        } else if (count < FIFO_SIZE) {
            push(value);
        }
        transmitterEmptied = true;
    }

    private void enableInterrupts(int value) {
        if ((value & ~ier & IER_TRANSMITTER_EMPTY) != 0) {
            transmitterEmptied = true;
        }
        ier = value & IER_MASK;
    }

    private void controlFifo(int value) {
        fcr = value;
        if ((value & FCR_RESET_RECEIVER) != 0 && isLoopback()) {
            count = 0;
        }
    }

    private int readInterruptIdentity() {
        int identity = mostUrgent();
        if (identity == IIR_TRANSMITTER_EMPTY) {
            transmitterEmptied = false;
            update(false);
        }
        return identity | ((fcr & FCR_ENABLE) != 0 ? IIR_FIFO_ENABLED : 0);
    }

    private int readLineStatus() {
        if (count == 0) {
            demand.polled();
        }
        int status = LSR_TRANSMITTER_IDLE | (count > 0 ? LSR_DATA_READY : 0) | (broken ? LSR_BREAK : 0);
        if (broken) {
            broken = false;
            update(false);
        }
        return status;
    }

    private int readModemStatus() {
        int status = modemLines | modemDeltas;
        modemDeltas = 0;
        update(false);
        return status;
    }

    private void push(int value) {
        fifo[(head + count++) % FIFO_SIZE] = (byte) value;
    }

    private int pop() {
        int value = fifo[head] & 0xff;
        head = (head + 1) % FIFO_SIZE;
        count--;
        update(true);
        if (count == 0) {
            demand.changed();
        }
        return value;
    }

    private boolean isLoopback() {
        return (mcr & MCR_LOOPBACK) != 0;
    }

    /** Brings the modem status and the interrupt line up to date with everything else. */
    private void update(boolean byteMoved) {
        int lines = isLoopback()
                ? loopedBack(MCR_RTS, MSR_CTS)
                        | loopedBack(MCR_DTR, MSR_DSR)
                        | loopedBack(MCR_OUT1, MSR_RI)
                        | loopedBack(MCR_OUT2, MSR_DCD)
                : MSR_CTS | (typed ? MSR_DSR : 0) | (ended && count == 0 ? 0 : MSR_DCD);
        int changes = (lines ^ modemLines) & ~(lines & MSR_RI); // A ring counts only as it ends.
        modemDeltas |= changes >> MSR_DELTA_SHIFT;
        modemLines = lines;
        int reason = mostUrgent();
        if (byteMoved || reason != signalled) {
            signalled = reason;
            interrupt.set(reason != IIR_NONE);
        }
    }

    private int loopedBack(int output, int input) {
        return (mcr & output) != 0 ? input : 0;
    }

    private int mostUrgent() {
        if (broken && (ier & IER_LINE_STATUS) != 0) {
            return IIR_LINE_STATUS;
        }
        if (count > 0 && interruptsOnReceive()) {
            // With no baud rate, the four characters' silence that makes a timeout has always passed.
            return count >= triggerLevel() ? IIR_RECEIVED : IIR_TIMEOUT;
        }
        if (transmitterEmptied && (ier & IER_TRANSMITTER_EMPTY) != 0) {
            return IIR_TRANSMITTER_EMPTY;
        }
        return modemDeltas != 0 && (ier & IER_MODEM) != 0 ? IIR_MODEM : IIR_NONE;
    }

    private int triggerLevel() {
        return switch ((fcr & FCR_ENABLE) == 0 ? 0 : fcr >> FCR_TRIGGER_SHIFT) {
            case 0 -> 1;
            case 1 -> 4;
            case 2 -> 8;
            default -> 14;
        };
    }
}
