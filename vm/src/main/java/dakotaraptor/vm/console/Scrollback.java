package dakotaraptor.vm.console;

/**
 * The guest's latest output, in one ring that all telnet clients read at their own pace. A position counts the bytes
 * since boot. Writing overwrites the oldest bytes whoever still wants them, so no reader can hold the machine up.
 */
final class Scrollback {
    /** How far a client may fall behind before it misses output. */
    static final int CAPACITY = 1024 * 1024;

    /** How much a client is shown on joining. */
    static final int RECENT = 16 * 1024;

    /** Output that begins at {@code start}. */
    @SuppressWarnings("ArrayRecordComponent") // Slices are never compared.
    record Slice(long start, byte[] bytes) {}

    private final byte[] ring = new byte[CAPACITY];
    private long end;

    synchronized void append(byte[] bytes, int count) {
        for (int i = 0; i < count; i++) {
            ring[index(end++)] = bytes[i];
        }
    }

    /** Where a new client starts: at a line's beginning, if the recent output has one. */
    synchronized long recent() {
        if (end <= RECENT) {
            return 0;
        }
        for (long position = end - RECENT; position < end; position++) {
            if (ring[index(position - 1)] == '\n') {
                return position;
            }
        }
        return end - RECENT;
    }

    /** Reads up to {@code limit} bytes from {@code position}, or from the recent output if those are gone. */
    synchronized Slice read(long position, int limit) {
        long start = end - position > CAPACITY ? recent() : position;
        byte[] bytes = new byte[(int) Math.min(limit, end - start)];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = ring[index(start + i)];
        }
        return new Slice(start, bytes);
    }

    private static int index(long position) {
        return (int) (position % CAPACITY);
    }
}
