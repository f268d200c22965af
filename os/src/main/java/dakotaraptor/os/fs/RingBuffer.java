package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserBuffer;

/** A bounded queue of bytes, for pipes and the console. A copy that fails leaves the bytes where they were. */
final class RingBuffer {
    private final byte[] bytes;
    private int head;
    private int size;

    RingBuffer(int capacity) {
        bytes = new byte[capacity];
    }

    boolean isEmpty() {
        return size == 0;
    }

    int size() {
        return size;
    }

    int capacity() {
        return bytes.length;
    }

    boolean isFull() {
        return size == bytes.length;
    }

    /** Adds a byte to a buffer that is not full. */
    void add(byte value) {
        bytes[tail()] = value;
        size++;
    }

    /** The next byte of a buffer that is not empty. */
    byte peek() {
        return bytes[head];
    }

    void skip(int count) {
        head = (head + count) % bytes.length;
        size -= count;
    }

    /** Takes as much from the program as fits. */
    void fillFrom(UserBuffer source) throws Failure {
        while (!isFull() && !source.isComplete()) {
            int count = source.remainingUpTo(bytes.length - Math.max(size, tail()));
            source.take(bytes, tail(), count);
            size += count;
        }
    }

    /** Gives the program as much as it has room for. */
    void drainTo(UserBuffer destination) throws Failure {
        while (!isEmpty() && !destination.isComplete()) {
            int count = destination.remainingUpTo(Math.min(size, bytes.length - head));
            destination.put(bytes, head, count);
            skip(count);
        }
    }

    private int tail() {
        return (head + size) % bytes.length;
    }
}
