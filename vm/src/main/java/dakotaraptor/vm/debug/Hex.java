package dakotaraptor.vm.debug;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** The protocol's encodings. Each parser throws {@link IllegalArgumentException} at anything malformed. */
final class Hex {
    static final int REGISTER_DIGITS = 2 * Long.BYTES;

    private static final HexFormat FORMAT = HexFormat.of();

    private Hex() {}

    static long number(String digits) {
        return Long.parseUnsignedLong(digits, 16);
    }

    static byte[] bytes(String digits) {
        return FORMAT.parseHex(digits);
    }

    static String text(String digits) {
        return new String(bytes(digits), StandardCharsets.UTF_8);
    }

    /** Registers travel in the guest's byte order. */
    static long register(String digits) {
        if (digits.length() != REGISTER_DIGITS) {
            throw new IllegalArgumentException("a register has 8 bytes");
        }
        return Long.reverseBytes(number(digits));
    }

    static String ofRegister(long value) {
        return FORMAT.toHexDigits(Long.reverseBytes(value));
    }

    static String ofByte(long value) {
        return FORMAT.toHexDigits((byte) value);
    }

    static String ofText(String text) {
        return FORMAT.formatHex(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Splits {@code text} into exactly {@code count} fields at the first of any of the protocol's separators. */
    static String[] fields(String text, int count) {
        String[] fields = text.split("[,:;=]", count);
        if (fields.length != count) {
            throw new IllegalArgumentException("expected " + count + " fields");
        }
        return fields;
    }
}
