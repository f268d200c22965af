package dakotaraptor.vm.console;

import dakotaraptor.vm.device.SerialLine;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Bytes on their way to the guest: many threads add, the machine's thread takes. A pipe waits while the queue is full.
 * A person cannot be made to wait, since the key that ends the waiting would be stuck behind the others.
 */
final class InputQueue {
    /** The size at which a pipe stops being read. */
    static final int LIMIT = 64 * 1024;

    /** The size at which keys are dropped. */
    static final int TYPED_LIMIT = 16 << 20;

    /** What a chunk costs besides its bytes, which matters when they come one by one. */
    private static final int CHUNK_OVERHEAD = 64;

    private static final byte CTRL_C = 0x03;

    @SuppressWarnings("ArrayRecordComponent") // Chunks are never compared.
    private record Chunk(byte[] bytes, boolean typed) {}

    private final Deque<Chunk> chunks = new ArrayDeque<>();
    private int takenFromFirst;
    private boolean lastWasTyped;

    // Volatile, so that polling an empty queue takes no lock.
    private volatile int size;
    private volatile boolean ended;
    private volatile boolean breakPending;
    private volatile Runnable wakeUp = () -> {};

    void onInput(Runnable wakeUp) {
        this.wakeUp = wakeUp;
    }

    /** Takes over {@code bytes}. */
    void addPiped(byte[] bytes) {
        append(bytes, false);
        wakeUp.run();
    }

    /** Takes over {@code keys}, or returns false if there is no room. A Ctrl-C among them gets through even then. */
    boolean addTyped(byte[] keys) {
        boolean interrupts = false;
        for (byte key : keys) {
            interrupts |= key == CTRL_C;
        }
        boolean fits;
        synchronized (this) {
            fits = size + chunks.size() * CHUNK_OVERHEAD < TYPED_LIMIT;
            if (fits) {
                append(keys, true);
            } else if (interrupts && chunks.getLast().bytes[chunks.getLast().bytes.length - 1] != CTRL_C) {
                append(new byte[] {CTRL_C}, true);
            }
            if (interrupts) {
                breakPending = true;
            }
        }
        wakeUp.run();
        return fits;
    }

    private synchronized void append(byte[] bytes, boolean typed) {
        if (bytes.length > 0) {
            chunks.add(new Chunk(bytes, typed));
            size = size + bytes.length;
        }
    }

    /** As {@link SerialLine#takeBreak}. */
    boolean takeBreak() {
        if (!breakPending) {
            return false;
        }
        breakPending = false;
        return true;
    }

    /** Says that nothing more will be added. */
    void end() {
        ended = true;
        wakeUp.run();
    }

    /** As {@link SerialLine#poll}. */
    int poll() {
        boolean nothingFollows = ended; // Read first: bytes may still arrive between the two reads.
        if (size == 0) {
            return nothingFollows ? SerialLine.ENDED : SerialLine.NOTHING;
        }
        return take();
    }

    private synchronized int take() {
        Chunk first = chunks.element();
        int value = first.bytes[takenFromFirst++] & 0xff;
        lastWasTyped = first.typed;
        if (takenFromFirst == first.bytes.length) {
            chunks.remove();
            takenFromFirst = 0;
        }
        size = size - 1;
        if (size == LIMIT / 2) {
            notifyAll();
        }
        return value;
    }

    /** Whether the guest has much left to read. */
    boolean isBehind() {
        return size >= LIMIT;
    }

    synchronized boolean lastWasTyped() {
        return lastWasTyped;
    }

    /** Blocks while a pipe should not be read. */
    synchronized void awaitRoom() throws InterruptedException {
        while (size >= LIMIT) {
            wait();
        }
    }
}
