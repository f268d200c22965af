package dakotaraptor.explore.run;

import dakotaraptor.vm.device.SerialLine;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.ByteArrayList;

/**
 * The standard input that every run gets from its start. The stream is not touched until a program asks for a byte, so
 * a pipe that stays open and silent holds nothing up. Any thread may use it.
 */
public final class Input {
    /** Programs see their input end here. */
    private static final int MOST_BYTES = 16 << 20;

    private static final int CHUNK = 8192;

    private final InputStream stream;
    private final ByteArrayList bytes = new ByteArrayList();
    private final List<Runnable> waiting = new ArrayList<>();
    private boolean wanted;
    private boolean ended;

    public Input(InputStream stream) {
        this.stream = stream;
    }

    /** Whether any run has read from it. */
    public synchronized boolean wasRead() {
        return wanted;
    }

    public synchronized boolean isEmpty() {
        return bytes.isEmpty();
    }

    /** Answers as {@link SerialLine#poll} does. After {@code NOTHING}, it runs {@code wakeUp} when there is news. */
    synchronized int byteAt(int position, Runnable wakeUp) {
        if (!wanted) {
            wanted = true;
            Thread reader = new Thread(this::readAll, "explorer's input");
            reader.setDaemon(true);
            reader.start();
        }
        if (position < bytes.size()) {
            return Byte.toUnsignedInt(bytes.get(position));
        } else if (ended) {
            return SerialLine.ENDED;
        }
        waiting.add(wakeUp);
        return SerialLine.NOTHING;
    }

    private void readAll() {
        byte[] chunk = new byte[CHUNK];
        try {
            int total = 0;
            for (int count = stream.read(chunk); count >= 0 && total < MOST_BYTES; count = stream.read(chunk)) {
                total += count;
                arrive(chunk, count, false);
            }
        } catch (IOException e) {
            // Input that cannot be read has ended.
        }
        arrive(chunk, 0, true);
    }

    private synchronized void arrive(byte[] chunk, int count, boolean last) {
        for (int i = 0; i < count; i++) {
            bytes.add(chunk[i]);
        }
        ended = last;
        waiting.forEach(Runnable::run);
        waiting.clear();
    }
}
