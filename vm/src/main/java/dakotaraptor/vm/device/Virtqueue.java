package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Ram;

/**
 * The device's side of a split virtqueue. {@link #take} checks a whole descriptor chain before anything is
 * transferred, and leaves it in {@link #readable} and {@link #writable}; {@link #giveBack} returns it to the driver.
 */
final class Virtqueue {
    static final int MAX_SIZE = 1024;

    // A descriptor.
    private static final long DESCRIPTOR_SIZE = 16;
    private static final int LENGTH = 8;
    private static final int FLAGS = 12;
    private static final int NEXT = 14;
    private static final int F_NEXT = 1;
    private static final int F_WRITE = 2;
    private static final int F_INDIRECT = 4;

    // Both rings are 16 bits of flags, a 16-bit index, the entries, and 16 bits that we do not use.
    private static final int INDEX = 2;
    private static final int ENTRIES = 4;
    private static final long AVAILABLE_ENTRY_SIZE = 2;
    private static final long USED_ENTRY_SIZE = 8;
    private static final int F_NO_INTERRUPT = 1;

    final Buffers readable;
    final Buffers writable;

    // As the driver wrote them, and so unchecked.
    long size = MAX_SIZE;
    long descriptors;
    long available;
    long used;
    boolean ready;

    private final Ram ram;
    /** How many chains have been given back, modulo 2^16. They go back in order, so it indexes both rings. */
    private char served;

    private int head;

    Virtqueue(Ram ram) {
        this.ram = ram;
        readable = new Buffers(ram);
        writable = new Buffers(ram);
    }

    /** Places the three parts one after another, as the legacy interface does. */
    void layOut(long address, long alignment) {
        descriptors = address;
        available = descriptors + size * DESCRIPTOR_SIZE;
        long end = available + ENTRIES + size * AVAILABLE_ENTRY_SIZE + Short.BYTES;
        used = (end + alignment - 1) / alignment * alignment;
    }

    /** How many chains the driver has made available. Ask this before taking any. */
    int waiting() throws MalformedQueueException {
        require(size > 0 && size <= MAX_SIZE, "the queue's size is out of range");
        require(
                ram.contains(descriptors, size * DESCRIPTOR_SIZE)
                        && ram.contains(available, ENTRIES + size * AVAILABLE_ENTRY_SIZE)
                        && ram.contains(used, ENTRIES + size * USED_ENTRY_SIZE),
                "the queue is not in RAM");
        int waiting = (char) (ram.load(available + INDEX, Short.BYTES) - served);
        require(waiting <= size, "the available index has run ahead of the queue");
        return waiting;
    }

    void take() throws MalformedQueueException {
        head = (int) ram.load(available + ENTRIES + served % size * AVAILABLE_ENTRY_SIZE, Short.BYTES);
        readable.clear();
        writable.clear();
        follow(descriptors, size, head, true);
    }

    void giveBack(long bytesWritten) {
        long entry = used + ENTRIES + served % size * USED_ENTRY_SIZE;
        ram.store(entry, Integer.BYTES, head);
        ram.store(entry + Integer.BYTES, Integer.BYTES, bytesWritten);
        ram.store(used + INDEX, Short.BYTES, ++served);
    }

    boolean wantsInterrupt() {
        return (ram.load(available, Short.BYTES) & F_NO_INTERRUPT) == 0;
    }

    private void follow(long table, long tableSize, long first, boolean direct) throws MalformedQueueException {
        long index = first;
        for (long steps = 0; ; steps++) {
            require(index < tableSize, "a descriptor's index is out of range");
            require(steps < Math.min(tableSize, MAX_SIZE), "a descriptor chain loops or is too long");
            long descriptor = table + index * DESCRIPTOR_SIZE;
            long address = ram.load(descriptor, Long.BYTES);
            long length = ram.load(descriptor + LENGTH, Integer.BYTES);
            long flags = ram.load(descriptor + FLAGS, Short.BYTES);
            require(length > 0, "a buffer is empty");
            require(ram.contains(address, length), "a buffer is not in RAM");
            if ((flags & F_INDIRECT) != 0) {
                require(direct && (flags & F_NEXT) == 0, "an indirect descriptor is nested or has a successor");
                require(length % DESCRIPTOR_SIZE == 0, "an indirect table is not a whole number of descriptors");
                follow(address, length / DESCRIPTOR_SIZE, 0, false);
            } else if ((flags & F_WRITE) != 0) {
                writable.add(address, length);
            } else {
                require(writable.remaining() == 0, "a readable buffer follows a writable one");
                readable.add(address, length);
            }
            if ((flags & F_NEXT) == 0) {
                return;
            }
            index = ram.load(descriptor + NEXT, Short.BYTES);
        }
    }

    private static void require(boolean condition, String otherwise) throws MalformedQueueException {
        if (!condition) {
            throw new MalformedQueueException(otherwise);
        }
    }
}
