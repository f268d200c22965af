package dakotaraptor.vm.console;

import dakotaraptor.vm.device.SerialLine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/**
 * Bytes on their way to the guest: many threads add, the machine's thread takes. Adding never blocks or drops, so each
 * source keeps the queue bounded by not reading on while it is full.
 */
final class InputQueue {
    /** The size at which a pipe or a socket stops being read. */
    static final int LIMIT = 64 * 1024;

    @SuppressWarnings("ArrayRecordComponent") // Chunks are never compared.
    private record Chunk(byte[] bytes, boolean typed) {}

    private final Queue<Chunk> chunks = new ArrayDeque<>();
    private final List<Runnable> waitingForRoom = new ArrayList<>();
    private int takenFromFirst;
    private boolean lastWasTyped;

    // Volatile, so that polling an empty queue takes no lock.
    private volatile int size;
    private volatile boolean ended;
    private volatile Runnable wakeUp = () -> {};

    void onInput(Runnable wakeUp) {
        this.wakeUp = wakeUp;
    }

    /** Takes over {@code bytes}. */
    void add(byte[] bytes, boolean typed) {
        if (bytes.length == 0) {
            return;
        }
        synchronized (this) {
            chunks.add(new Chunk(bytes, typed));
            size = size + bytes.length;
        }
        wakeUp.run();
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
            waitingForRoom.forEach(Runnable::run);
            waitingForRoom.clear();
        }
        return value;
    }

    synchronized boolean lastWasTyped() {
        return lastWasTyped;
    }

    /** Blocks while {@code limit} bytes or more are queued. The limit is at least {@link #LIMIT}. */
    synchronized void awaitRoom(int limit) throws InterruptedException {
        while (size >= limit) {
            wait();
        }
    }

    /** Returns true if there is room. Otherwise {@code resume}, which must not block, runs once there is. */
    synchronized boolean hasRoomOrElse(Runnable resume) {
        if (size >= LIMIT && !waitingForRoom.contains(resume)) {
            waitingForRoom.add(resume);
        }
        return size < LIMIT;
    }

    synchronized void forget(Runnable resume) {
        waitingForRoom.remove(resume);
    }
}
