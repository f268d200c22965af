package dakotaraptor.explore.run;

import dakotaraptor.vm.device.SerialLine;
import java.util.function.IntConsumer;

/** The console of one run. */
final class Line implements SerialLine {
    private final Input input;
    private final IntConsumer output;
    private Runnable wakeUp = () -> {};
    private int position;
    private boolean isStarved;

    Line(Input input, IntConsumer output) {
        this.input = input;
        this.output = output;
    }

    @Override
    public int poll() {
        int next = input.byteAt(position, wakeUp);
        isStarved = next == NOTHING;
        position += next >= 0 ? 1 : 0;
        return next;
    }

    /** Whether the machine has asked for input that has not come yet. */
    boolean isStarved() {
        return isStarved;
    }

    @Override
    public boolean isScripted() {
        return true;
    }

    @Override
    public boolean isTyped() {
        return false;
    }

    @Override
    public void onInput(Runnable action) {
        wakeUp = action;
    }

    @Override
    public void send(int value) {
        output.accept(value);
    }

    @Override
    public void flush() {}
}
