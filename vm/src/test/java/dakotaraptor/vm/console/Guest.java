package dakotaraptor.vm.console;

import dakotaraptor.vm.device.SerialLine;
import java.util.concurrent.Semaphore;

/** Stands where the UART would. Text has one character for each byte. */
final class Guest {
    private final SerialLine line;
    private final Semaphore wakeUps = new Semaphore(0);

    Guest(SerialLine line) {
        this.line = line;
        line.onInput(wakeUps::release);
    }

    /** Waits for the next byte, or for {@link SerialLine#ENDED}. */
    int next() {
        int value = line.poll();
        while (value == SerialLine.NOTHING) {
            wakeUps.acquireUninterruptibly();
            value = line.poll();
        }
        return value;
    }

    String read(int count) {
        StringBuilder text = new StringBuilder();
        while (text.length() < count) {
            text.append((char) next());
        }
        return text.toString();
    }

    void print(String text) {
        text.chars().forEach(line::send);
        line.flush();
    }

    /** Takes whatever is in a queue now. */
    static String drain(InputQueue queue) {
        StringBuilder text = new StringBuilder();
        for (int value = queue.poll(); value >= 0; value = queue.poll()) {
            text.append((char) value);
        }
        return text.toString();
    }
}
