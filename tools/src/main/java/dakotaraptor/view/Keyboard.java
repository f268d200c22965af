package dakotaraptor.view;

import dakotaraptor.vm.device.SerialLine;
import java.io.IOException;
import java.io.InputStream;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.eclipse.collections.impl.list.mutable.primitive.ByteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The run's input so far, which every machine reads from its start. To the machine it is a script: the guest stands
 * still while it waits for a byte, so the bytes alone, with no times, make the run repeat.
 */
final class Keyboard {
    static final int MOST_BYTES = 1 << 20;

    private final ByteArrayList bytes = new ByteArrayList();

    /** Which of them came from a person. Programs echo those, and edit lines. */
    private final BitSet typed = new BitSet();

    private boolean ended;

    private final @Nullable InputStream script;

    /** A {@code script} is all the input. It is read the moment that the guest asks, as the explorer's runs read it. */
    Keyboard(@Nullable InputStream script) {
        this.script = script;
    }

    /** Adds to the input, and returns false if it has ended or is full. */
    boolean add(byte[] more, boolean byHand) {
        if (ended || more.length > MOST_BYTES - bytes.size()) {
            return false;
        }
        typed.set(bytes.size(), bytes.size() + more.length, byHand);
        bytes.addAll(more);
        return true;
    }

    void end() {
        ended = true;
    }

    boolean hasEnded() {
        return ended;
    }

    private void readOneByte(InputStream stream) {
        try {
            int next = stream.read();
            ended = next < 0 || !add(new byte[] {(byte) next}, false);
        } catch (IOException unreadable) {
            ended = true;
        }
    }

    /** A console for one machine. */
    SerialLine connect(IntConsumer output) {
        return new SerialLine() {
            private int position;

            @Override
            public int poll() {
                if (script != null && position == bytes.size() && !ended) {
                    readOneByte(script);
                }
                if (position < bytes.size()) {
                    return Byte.toUnsignedInt(bytes.get(position++));
                }
                return ended ? ENDED : NOTHING;
            }

            @Override
            public boolean isScripted() {
                return true;
            }

            @Override
            public boolean hasNextInScript() {
                return script != null;
            }

            @Override
            public boolean isTyped() {
                return position > 0 && typed.get(position - 1);
            }

            @Override
            public void onInput(Runnable wakeUp) {
                // These machines never sleep: they are run again when there is more.
            }

            @Override
            public void send(int value) {
                output.accept(value);
            }

            @Override
            public void flush() {}
        };
    }
}
