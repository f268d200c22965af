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
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** The console: raw bytes in both directions, with no echo. Input arrives by interrupt and waits here to be read. */
public final class Console {
    /** What {@link #peek} finds in place of a byte. */
    public static final int NOTHING = -1;

    public static final int ENDED = -2;

    private static final byte CTRL_C = 0x03;
    private static final byte[] NEWLINE = {'\n'};
    private static final int CHUNK = 256;

    private final Uart uart;
    private final RingBuffer input = new RingBuffer(Limits.TYPE_AHEAD_BYTES);
    private final WaitQueue readers = new WaitQueue(WokenBy.INPUT, () -> "console input");
    private final byte[] chunk = new byte[CHUNK];
    private boolean insideInputLine;
    private boolean insideOutputLine;
    private BooleanSupplier interruptJob = () -> false;
    private BooleanSupplier ctrlCIsData = () -> false;

    @Nullable
    ObjIntConsumer<byte[]> errors;

    public Console(Uart uart) {
        this.uart = uart;
    }

    /** Sends what programs write to their standard error to {@code sink}, as an array and a count of its bytes. */
    public void divertErrors(ObjIntConsumer<byte[]> sink) {
        errors = sink;
    }

    /** Says what to run at a Ctrl-C that a reader comes upon itself, as {@link #handleInterrupt} does. */
    public void interruptBy(BooleanSupplier job) {
        interruptJob = job;
    }

    /** Lets a line discipline hear of each Ctrl-C first, and say that it is a byte like any other. */
    public void onCtrlC(BooleanSupplier isData) {
        ctrlCIsData = isData;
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
        while (uart.hasInput()) {
            if (!input.isFull()) {
                receive(interruptJob);
            } else if (uart.takeBreak() && interrupts(interruptJob)) {
                discardUpToCtrlC();
            } else {
                break;
            }
        }
        uart.interruptOnInput(!input.isFull());
        if (hasCarrier() && !input.isEmpty()) {
            wakeReaders();
        }
    }

    private void receive(BooleanSupplier interruptJob) {
        byte next = uart.receive();
        if (next != CTRL_C || !interrupts(interruptJob)) {
            input.add(next);
            insideInputLine = next != '\n';
        }
    }

    /** As on Unix, what was typed ahead goes with the job. The rest of a script stays. */
    private boolean interrupts(BooleanSupplier interruptJob) {
        uart.takeBreak();
        boolean interrupted = !ctrlCIsData.getAsBoolean() && interruptJob.getAsBoolean();
        if (interrupted && isTyped()) {
            input.skip(input.size());
        }
        return interrupted;
    }

    private void discardUpToCtrlC() {
        input.skip(input.size());
        boolean reached = false;
        while (!reached && uart.hasInput()) {
            reached = uart.receive() == CTRL_C;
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

    /** Whether the kernel can still get to see a Ctrl-C without any program reading first. */
    public boolean canReceive() {
        return (!input.isFull() || isTyped()) && hasCarrier();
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

    /** The next byte of input. If there is none yet this asks for more, which wakes the {@link #readers}. */
    public int peek() {
        if (input.isEmpty() && hasCarrier()) {
            uart.requestInput(true);
            // A script answers at once. Were the reader to block for each byte, a busy thread would get a turn for
            // each.
            if (uart.hasInput()) {
                handleInterrupt(interruptJob);
            }
        }
        if (!input.isEmpty()) {
            return input.peek() & 0xff;
        }
        return hasCarrier() ? NOTHING : ENDED;
    }

    /** Whether the input that has come so far stops short of a line's end. */
    public boolean isInsideLine() {
        return insideInputLine;
    }

    /** Drops the byte that {@link #peek} found. */
    public void skip() {
        uart.interruptOnInput(true);
        input.skip(1);
    }

    public int waitingBytes() {
        return input.size();
    }

    public WaitQueue readers() {
        return readers;
    }

    public Step read(UserBuffer buffer) throws Failure {
        if (peek() == NOTHING) {
            return Step.block(readers, () -> read(buffer));
        } else if (!input.isEmpty()) {
            uart.interruptOnInput(true);
            try {
                input.drainTo(buffer);
            } catch (Failure gone) {
                return File.cutShort(buffer.done(), gone);
            }
        }
        return Step.done(buffer.done());
    }

    public Step write(UserBuffer buffer, boolean isError) throws Failure {
        while (!buffer.isComplete()) {
            int count = buffer.remainingUpTo(CHUNK);
            buffer.take(chunk, 0, count);
            if (isError && errors != null) {
                errors.accept(chunk, count);
            } else {
                send(chunk, count);
            }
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

    public void send(byte[] bytes, int count) {
        for (int i = 0; i < count; i++) {
            uart.send(bytes[i]);
            insideOutputLine = bytes[i] != '\n';
        }
    }
}
