package dakotaraptor.os.mm;

import dakotaraptor.os.base.Failure;

/**
 * The buffer of a {@code read} or {@code write}, and how far the transfer has come. It holds addresses rather than
 * frames: while its thread waits, another may exit and take the buffer's pages along, so each copy checks afresh.
 */
public final class UserBuffer {
    private final UserMemory memory;
    private final long address;
    private final long length;
    private long done;

    UserBuffer(UserMemory memory, long address, long length) {
        this.memory = memory;
        this.address = address;
        this.length = length;
    }

    /** How many bytes have been transferred. */
    public long done() {
        return done;
    }

    public long length() {
        return length;
    }

    public boolean isComplete() {
        return done == length;
    }

    /** How many bytes are still to be transferred, but no more than {@code most}. */
    public int remainingUpTo(int most) {
        return (int) Math.min(length - done, most);
    }

    /** Copies the next bytes from the program. */
    public void take(byte[] into, int offset, int count) throws Failure {
        memory.read(address + done, into, offset, count);
        done += count;
    }

    /** Copies the next bytes to the program. */
    public void put(byte[] from, int offset, int count) throws Failure {
        memory.write(address + done, from, offset, count);
        done += count;
    }
}
