package dakotaraptor.debuginfo;

import java.nio.charset.StandardCharsets;

/** A place in a section, from which little-endian fields are read in turn. Leaving its bounds is {@link Malformed}. */
final class Cursor {
    private static final int LONGEST_STRING = 1 << 16;

    /** In place of a length, this says that the real one follows, and that offsets have eight bytes too. */
    private static final long DWARF64 = 0xffff_ffffL;

    private final byte[] bytes;
    private final int origin;
    private final int end;
    private int at;
    private int offsetSize = Integer.BYTES;

    Cursor(byte[] bytes, int origin, int end) {
        this.bytes = bytes;
        this.origin = origin;
        this.end = end;
        this.at = origin;
    }

    static Cursor empty() {
        return new Cursor(new byte[0], 0, 0);
    }

    /** Another cursor, so many bytes from the start of the section. */
    Cursor at(long position) {
        Cursor other = new Cursor(bytes, origin, end);
        other.offsetSize = offsetSize;
        other.skip(position);
        return other;
    }

    /** Passes over the next bytes, and returns a cursor that ends with them. Positions still count in the section. */
    Cursor take(long length) {
        int start = at;
        skip(length);
        Cursor part = new Cursor(bytes, origin, at);
        part.at = start;
        part.offsetSize = offsetSize;
        return part;
    }

    /** Takes one of DWARF's records, which open with their length. */
    Cursor takeRecord() {
        long length = u32();
        Cursor record = take(length == DWARF64 ? u64() : length);
        record.offsetSize = length == DWARF64 ? Long.BYTES : Integer.BYTES;
        return record;
    }

    int position() {
        return at - origin;
    }

    int remaining() {
        return end - at;
    }

    boolean hasMore() {
        return at < end;
    }

    int offsetSize() {
        return offsetSize;
    }

    void skip(long count) {
        Malformed.unless(count >= 0 && count <= remaining());
        at += (int) count;
    }

    int u8() {
        Malformed.unless(at < end);
        return bytes[at++] & 0xff;
    }

    int u16() {
        return (int) unsigned(Short.BYTES);
    }

    long u32() {
        return unsigned(Integer.BYTES);
    }

    long u64() {
        return unsigned(Long.BYTES);
    }

    /** An offset into some section, of the size that this record uses. */
    long offset() {
        return unsigned(offsetSize);
    }

    long unsigned(int size) {
        long value = 0;
        for (int i = 0; i < size; i++) {
            value |= (long) u8() << (i * Byte.SIZE);
        }
        return value;
    }

    /** Seven bits to a byte, lowest first, for as long as the top bit is set. */
    long uleb() {
        return leb(false);
    }

    long sleb() {
        return leb(true);
    }

    private long leb(boolean signed) {
        long value = 0;
        int shift = 0;
        int next;
        do {
            next = u8();
            value |= shift < Long.SIZE ? (long) (next & 0x7f) << shift : 0;
            shift = Math.min(shift + 7, Long.SIZE);
        } while (next >= 0x80);
        return signed && shift < Long.SIZE && (next & 0x40) != 0 ? value | -1L << shift : value;
    }

    /** Text up to a NUL. It ends up on terminals, so a control character becomes a question mark. */
    String string() {
        int start = at;
        while (u8() != 0) {
            Malformed.unless(at - start < LONGEST_STRING);
        }
        char[] text = new String(bytes, start, at - 1 - start, StandardCharsets.UTF_8).toCharArray();
        for (int i = 0; i < text.length; i++) {
            text[i] = Character.isISOControl(text[i]) ? '?' : text[i];
        }
        return new String(text);
    }

    byte[] rest() {
        byte[] copy = new byte[remaining()];
        System.arraycopy(bytes, at, copy, 0, copy.length);
        return copy;
    }
}
