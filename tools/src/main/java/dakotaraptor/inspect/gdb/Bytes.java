package dakotaraptor.inspect.gdb;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** Writes the little-endian numbers and the strings of ELF and DWARF. */
final class Bytes {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    int size() {
        return out.size();
    }

    byte[] toArray() {
        return out.toByteArray();
    }

    /** Each value in {@code size} bytes. */
    Bytes fixed(int size, long... values) {
        for (long value : values) {
            for (int i = 0; i < size; i++) {
                out.write((int) (value >>> (i * Byte.SIZE)));
            }
        }
        return this;
    }

    /** As a signed LEB128, which a reader of the unsigned kind also takes if it is not negative. */
    Bytes leb(long value) {
        long rest = value;
        for (; rest < -64 || rest > 63; rest >>= 7) {
            out.write((int) rest | 0x80);
        }
        return fixed(1, rest & 0x7f);
    }

    Bytes string(String text) {
        return raw(text.getBytes(StandardCharsets.UTF_8)).fixed(1, 0);
    }

    Bytes raw(byte[] bytes) {
        out.writeBytes(bytes);
        return this;
    }

    /** After its length in four bytes. */
    Bytes counted(Bytes body) {
        return fixed(4, body.size()).raw(body.toArray());
    }
}
