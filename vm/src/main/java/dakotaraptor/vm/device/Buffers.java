package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Ram;
import java.util.Arrays;

/**
 * The readable or the writable buffers of one descriptor chain, as a stream of bytes: a device may not care where a
 * driver splits a request. Every buffer lies in RAM, and callers stay within {@link #remaining}.
 */
final class Buffers {
    private final Ram ram;
    private long[] addresses = new long[4];
    private long[] lengths = new long[4];
    private int count;
    private int current;
    private long remaining;

    Buffers(Ram ram) {
        this.ram = ram;
    }

    void clear() {
        count = 0;
        current = 0;
        remaining = 0;
    }

    void add(long address, long length) {
        if (count == addresses.length) {
            addresses = Arrays.copyOf(addresses, 2 * count);
            lengths = Arrays.copyOf(lengths, 2 * count);
        }
        addresses[count] = address;
        lengths[count++] = length;
        remaining += length;
    }

    long remaining() {
        return remaining;
    }

    /** Takes the last byte off the stream and returns its address. */
    long removeLastByte() {
        int last = count - 1;
        remaining--;
        return addresses[last] + --lengths[last];
    }

    void read(byte[] into, int length) {
        transfer(into, length, false);
    }

    void write(byte[] from, int length) {
        transfer(from, length, true);
    }

    private void transfer(byte[] bytes, int length, boolean toGuest) {
        for (int done = 0; done < length; ) {
            int piece = (int) Math.min(length - done, lengths[current]);
            if (toGuest) {
                ram.write(addresses[current], bytes, done, piece);
            } else {
                ram.read(addresses[current], bytes, done, piece);
            }
            done += piece;
            addresses[current] += piece;
            lengths[current] -= piece;
            if (lengths[current] == 0) {
                current++;
            }
        }
        remaining -= length;
    }
}
