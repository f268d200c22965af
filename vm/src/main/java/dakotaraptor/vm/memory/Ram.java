package dakotaraptor.vm.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Main memory: little-endian, at {@link #BASE}, zero at first. An access outside it is the caller's bug and throws, so
 * ask {@link #contains} about an address that a guest chose.
 *
 * <p>A frame is a page of RAM, numbered from 0. The hart marks the frames that it has decoded as code, and hears of
 * every write to them, whoever makes it. Other frames it may write through {@link #words}, once {@link
 * #allowDirectWrites} has agreed.
 */
public final class Ram {
    public static final long BASE = 0x8000_0000L;
    public static final long MAX_SIZE = 8L << 30;
    public static final int PAGE_SHIFT = 12;
    public static final int PAGE_SIZE = 1 << PAGE_SHIFT;

    private static final int WORDS_PER_PAGE = PAGE_SIZE / Long.BYTES;

    // The state of a frame.
    private static final byte WRITTEN = 1;
    private static final byte CODE = 2;
    private static final byte WATCHED = 4;
    private static final byte GUARDED = 8;

    /** Hears of writes to frames marked as code, or as guarded. */
    public interface CodeObserver {
        /** {@code length} bytes at {@code offset} within {@code frame} have just been written. */
        void written(int frame, int offset, int length);
    }

    private final long size;
    private final long[] words;
    private final byte[] states;
    private final long[] zeros = new long[WORDS_PER_PAGE];
    private @Nullable CodeObserver observer;
    private @Nullable CodeObserver guard;
    private @Nullable Runnable watcher;
    private long watchedOffset;

    /** No frame from here on has been written. */
    private int writtenEnd;

    /** Makes {@code size} bytes of memory: a whole number of pages, up to {@link #MAX_SIZE}. */
    public Ram(long size) {
        if (size <= 0 || size > MAX_SIZE || size % PAGE_SIZE != 0) {
            throw new IllegalArgumentException("RAM must be whole pages, up to " + (MAX_SIZE >> 30) + " GiB: " + size);
        }
        this.size = size;
        words = new long[(int) (size / Long.BYTES)];
        states = new byte[(int) (size / PAGE_SIZE)];
    }

    public long size() {
        return size;
    }

    public boolean contains(long address, long length) {
        return address >= BASE && length >= 0 && length <= size - (address - BASE);
    }

    /** Loads 1 to 8 bytes at any alignment, zero-extended. */
    public long load(long address, int length) {
        return get(words, offsetOf(address, length), length);
    }

    /** Stores the low 1 to 8 bytes of {@code value} at any alignment. */
    public void store(long address, int length, long value) {
        long offset = offsetOf(address, length);
        put(words, offset, length, value);
        written(offset, length);
    }

    public long loadWord(long address) {
        long offset = offsetOf(address, Long.BYTES);
        return (offset & 7) == 0 ? words[(int) (offset >>> 3)] : get(words, offset, Long.BYTES);
    }

    public void storeWord(long address, long value) {
        long offset = offsetOf(address, Long.BYTES);
        if ((offset & 7) == 0 && states[(int) (offset >>> PAGE_SHIFT)] == WRITTEN) {
            words[(int) (offset >>> 3)] = value;
        } else {
            store(address, Long.BYTES, value);
        }
    }

    public void read(long address, byte[] into, int start, int length) {
        long offset = offsetOf(address, length);
        int head = headLength(offset, length);
        int whole = (length - head) / Long.BYTES;
        for (int i = 0; i < head; i++) {
            into[start + i] = (byte) get(words, offset + i, 1);
        }
        if (whole > 0) {
            view(into, start + head, whole).put(words, (int) ((offset + head) >>> 3), whole);
        }
        for (int i = head + whole * Long.BYTES; i < length; i++) {
            into[start + i] = (byte) get(words, offset + i, 1);
        }
    }

    public void write(long address, byte[] from, int start, int length) {
        long offset = offsetOf(address, length);
        int head = headLength(offset, length);
        int whole = (length - head) / Long.BYTES;
        for (int i = 0; i < head; i++) {
            put(words, offset + i, 1, from[start + i]);
        }
        if (whole > 0) {
            view(from, start + head, whole).get(words, (int) ((offset + head) >>> 3), whole);
        }
        for (int i = head + whole * Long.BYTES; i < length; i++) {
            put(words, offset + i, 1, from[start + i]);
        }
        written(offset, length);
    }

    /** Copies as if through a buffer, so the two ranges may overlap. */
    public void copy(long from, long to, int length) {
        long source = offsetOf(from, length);
        long target = offsetOf(to, length);
        if (((source | target | length) & 7) == 0) {
            System.arraycopy(words, (int) (source >>> 3), words, (int) (target >>> 3), length >>> 3);
            written(target, length);
        } else {
            byte[] buffer = new byte[length];
            read(from, buffer, 0, length);
            write(to, buffer, 0, length);
        }
    }

    public void zero(long address, long length) {
        long offset = offsetOf(address, length);
        long end = offset + length;
        long first = offset + headLength(offset, length);
        long last = Math.max(first, end & -Long.BYTES);
        if (first > offset) {
            put(words, offset, (int) (first - offset), 0);
        }
        zeroWords((int) (first >>> 3), (int) (last >>> 3));
        if (end > last) {
            put(words, last, (int) (end - last), 0);
        }
        written(offset, length);
    }

    /** Makes this memory as new for another machine, at a cost that follows the number of pages that were written. */
    public void clear() {
        for (int frame = 0; frame < writtenEnd; frame++) {
            if ((states[frame] & WRITTEN) != 0) {
                zeroWords(frame * WORDS_PER_PAGE, (frame + 1) * WORDS_PER_PAGE);
            }
        }
        Arrays.fill(states, (byte) 0);
        writtenEnd = 0;
        observer = null;
        guard = null;
        watcher = null;
    }

    /** Runs {@code action} after every write to the 8-byte word at {@code address}. Call it once, before a run. */
    public void watch(long address, Runnable action) {
        watchedOffset = offsetOf(address, Long.BYTES);
        watcher = action;
        states[(int) (watchedOffset >>> PAGE_SHIFT)] |= WATCHED;
        states[(int) ((watchedOffset + Long.BYTES - 1) >>> PAGE_SHIFT)] |= WATCHED;
    }

    /** Names the one observer of code frames. */
    public void observeCode(CodeObserver codeObserver) {
        observer = codeObserver;
    }

    public void markCode(int frame, boolean code) {
        states[frame] = (byte) (code ? states[frame] | CODE : states[frame] & ~CODE);
    }

    /** Names the one observer of guarded frames, which are those where a hart holds a reservation or spins. */
    public void observeGuarded(CodeObserver guardObserver) {
        guard = guardObserver;
    }

    /** Returns whether that is a change. */
    public boolean markGuarded(int frame, boolean guarded) {
        byte before = states[frame];
        states[frame] = (byte) (guarded ? before | GUARDED : before & ~GUARDED);
        return states[frame] != before;
    }

    /** Whether {@code frame} may be written through {@link #words}, until it is marked as code or as guarded. */
    public boolean allowDirectWrites(int frame) {
        markWritten(frame);
        return states[frame] == WRITTEN;
    }

    /** The memory itself, for the hart's fast paths: see {@link #get} and {@link #put}. */
    public long[] words() {
        return words;
    }

    /** Reads 1 to 8 bytes, zero-extended, at a byte {@code offset} into little-endian {@code words}. */
    public static long get(long[] words, long offset, int length) {
        int index = (int) (offset >>> 3);
        int shift = ((int) offset & 7) * Byte.SIZE;
        long value = words[index] >>> shift;
        if (shift + length * Byte.SIZE > Long.SIZE) {
            value |= words[index + 1] << -shift;
        }
        return value & mask(length);
    }

    /** Writes the low 1 to 8 bytes of {@code value} at a byte {@code offset} into little-endian {@code words}. */
    public static void put(long[] words, long offset, int length, long value) {
        int index = (int) (offset >>> 3);
        int shift = ((int) offset & 7) * Byte.SIZE;
        long mask = mask(length);
        words[index] = (words[index] & ~(mask << shift)) | (value & mask) << shift;
        if (shift + length * Byte.SIZE > Long.SIZE) {
            words[index + 1] = (words[index + 1] & ~(mask >>> -shift)) | (value & mask) >>> -shift;
        }
    }

    static long mask(int length) {
        return -1L >>> (Long.SIZE - length * Byte.SIZE);
    }

    private long offsetOf(long address, long length) {
        if (!contains(address, length)) {
            throw outside(address, length);
        }
        return address - BASE;
    }

    private static IllegalArgumentException outside(long address, long length) {
        return new IllegalArgumentException(length + " bytes at 0x" + Long.toHexString(address) + " are not in RAM");
    }

    /** How many bytes of a range come before its first aligned word. */
    private static int headLength(long offset, long length) {
        return (int) Math.min(length, -offset & 7);
    }

    private static LongBuffer view(byte[] bytes, int start, int wordCount) {
        return ByteBuffer.wrap(bytes, start, wordCount * Long.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asLongBuffer();
    }

    /** A copy is fast from the first call, and a loop only once the JVM has optimised it. */
    private void zeroWords(int start, int end) {
        for (int i = start; i < end; i += WORDS_PER_PAGE) {
            System.arraycopy(zeros, 0, words, i, Math.min(end - i, WORDS_PER_PAGE));
        }
    }

    private void written(long offset, long length) {
        long end = offset + length;
        for (long at = offset; at < end; at = (at | (PAGE_SIZE - 1)) + 1) {
            int frame = (int) (at >>> PAGE_SHIFT);
            if (states[frame] != WRITTEN) {
                int within = (int) at & (PAGE_SIZE - 1);
                report(frame, within, (int) Math.min(end - at, PAGE_SIZE - within));
            }
        }
        if (watcher != null && offset < watchedOffset + Long.BYTES && watchedOffset < end) {
            watcher.run();
        }
    }

    private void report(int frame, int offset, int length) {
        markWritten(frame);
        if ((states[frame] & CODE) != 0 && observer != null) {
            observer.written(frame, offset, length);
        }
        if ((states[frame] & GUARDED) != 0 && guard != null) {
            guard.written(frame, offset, length);
        }
    }

    private void markWritten(int frame) {
        states[frame] |= WRITTEN;
        writtenEnd = Math.max(writtenEnd, frame + 1);
    }
}
