package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.drivers.Uart;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import java.nio.charset.StandardCharsets;
import java.util.function.BooleanSupplier;

/** The console: raw bytes in both directions, with no echo. Input arrives by interrupt and waits here to be read. */
public final class Console {
    private static final byte CTRL_C = 0x03;
    private static final byte[] NEWLINE = {'\n'};
    private static final int CHUNK = 256;

    private final Uart uart;
    private final RingBuffer input = new RingBuffer(Limits.TYPE_AHEAD_BYTES);
    private final WaitQueue readers = new WaitQueue(WokenBy.INPUT, () -> "console input");
    private final byte[] chunk = new byte[CHUNK];
    private boolean insideInputLine;
    private boolean insideOutputLine;

    public Console(Uart uart) {
        this.uart = uart;
    }

    /** Prints a line of the kernel's own, starting it at the left margin. */
    public void println(String line) {
        print((insideOutputLine ? "\n" : "") + line + "\n");
    }

    public void print(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        send(bytes, bytes.length);
    }

    /** Serves the UART's interrupt. At a Ctrl-C it runs {@code interruptJob}, and keeps the byte if that found none. */
    public void handleInterrupt(BooleanSupplier interruptJob) {
        while (!input.isFull() && uart.hasInput()) {
            byte next = uart.receive();
            if (next != CTRL_C || !interruptJob.getAsBoolean()) {
                input.add(next);
                insideInputLine = next != '\n';
            }
        }
        uart.interruptOnInput(!input.isFull());
        if (hasCarrier() && !input.isEmpty()) {
            wakeReaders();
        }
    }

    /** Takes a Ctrl-C that is the very next thing typed: it came just before the job that it was meant for. */
    public boolean takeCtrlC() {
        if (input.isEmpty() || input.peek() != CTRL_C) {
            return false;
        }
        input.skip(1);
        return true;
    }

    /** Whether the kernel can still get to see a new byte without any program reading first. */
    public boolean canReceive() {
        return !input.isFull() && hasCarrier();
    }

    public boolean isTyped() {
        boolean typed = uart.isTyped();
        hasCarrier(); // Asking has acknowledged any drop of the carrier.
        return typed;
    }

    /** Gives the reader a newline if the input ended in the middle of a line, and returns whether it did. */
    public boolean finishLastLine(UserBuffer buffer) throws Failure {
        if (!insideInputLine) {
            return false;
        }
        buffer.put(NEWLINE, 0, 1);
        insideInputLine = false;
        return true;
    }

    Step read(UserBuffer buffer) throws Failure {
        if (!input.isEmpty()) {
            uart.interruptOnInput(true);
            try {
                input.drainTo(buffer);
            } catch (Failure gone) {
                return File.cutShort(buffer.done(), gone);
            }
        } else if (hasCarrier()) {
            uart.requestInput(true);
            return Step.block(readers, () -> read(buffer));
        }
        return Step.done(buffer.done());
    }

    Step write(UserBuffer buffer) throws Failure {
        while (!buffer.isComplete()) {
            int count = buffer.remainingUpTo(CHUNK);
            buffer.take(chunk, 0, count);
            send(chunk, count);
        }
        return Step.done(buffer.done());
    }

    /** Any read of the modem lines acknowledges their interrupt, so whoever finds the input ended tells the readers. */
    private boolean hasCarrier() {
        boolean carrier = uart.hasCarrier();
        if (!carrier) {
            wakeReaders();
        }
        return carrier;
    }

    private void wakeReaders() {
        uart.requestInput(false);
        readers.wakeAll();
    }

    private void send(byte[] bytes, int count) {
        for (int i = 0; i < count; i++) {
            uart.send(bytes[i]);
            insideOutputLine = bytes[i] != '\n';
        }
    }
}
