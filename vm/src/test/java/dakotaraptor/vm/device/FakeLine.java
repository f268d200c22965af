package dakotaraptor.vm.device;

import java.nio.charset.StandardCharsets;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The far end of a serial cable, played by a test. Input may be added from any thread. */
public final class FakeLine implements SerialLine {
    private final Queue<Integer> input = new ConcurrentLinkedQueue<>();
    private final StringBuffer output = new StringBuffer();
    private final boolean scripted;
    private volatile Runnable wakeUp = () -> {};
    private int stutter;
    private int refusals;

    private FakeLine(boolean scripted) {
        this.scripted = scripted;
    }

    public static FakeLine pipe() {
        return new FakeLine(true);
    }

    public static FakeLine terminal() {
        return new FakeLine(false);
    }

    public FakeLine type(String text) {
        for (byte b : text.getBytes(StandardCharsets.ISO_8859_1)) {
            input.add(b & 0xff);
        }
        wakeUp.run();
        return this;
    }

    public FakeLine end() {
        input.add(ENDED);
        wakeUp.run();
        return this;
    }

    /** Plays a slow host, which has to be asked this many extra times for each byte. */
    public FakeLine stuttering(int times) {
        stutter = times;
        return this;
    }

    public String output() {
        return output.toString();
    }

    @Override
    public int poll() {
        Integer next = input.peek();
        if (next == null) {
            return NOTHING;
        }
        if (refusals++ < stutter) {
            wakeUp.run();
            return NOTHING;
        }
        refusals = 0;
        return next == ENDED ? ENDED : input.remove();
    }

    @Override
    public boolean isScripted() {
        return scripted;
    }

    @Override
    public boolean isTyped() {
        return !scripted;
    }

    @Override
    public void onInput(Runnable listener) {
        wakeUp = listener;
    }

    @Override
    public void send(int value) {
        output.append((char) value);
    }

    @Override
    public void flush() {}
}
