package dakotaraptor.easyfs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The name of a file: 1 to 27 bytes of any value but zero. It need not be text, and is never a path on the host. */
public final class FileName {
    public static final int MAX_LENGTH = 27;

    private final byte[] bytes;

    private FileName(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Returns null if no file can have this name. */
    public static @Nullable FileName of(byte[] bytes) {
        for (byte b : bytes) {
            if (b == 0) {
                return null;
            }
        }
        return bytes.length == 0 || bytes.length > MAX_LENGTH ? null : new FileName(bytes.clone());
    }

    /** The name that is this text in UTF-8, or null if no file can have it. */
    public static @Nullable FileName of(String text) {
        return of(text.getBytes(UTF_8));
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    /** Whether {@code field} holds this name and a terminating zero at {@code offset}. */
    boolean isAt(byte[] field, int offset) {
        int end = offset + bytes.length;
        return field[offset] == bytes[0]
                && field[end] == 0
                && Arrays.equals(field, offset, end, bytes, 0, bytes.length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FileName name && Arrays.equals(bytes, name.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    /** Text that is safe to print. If the name is not printable UTF-8, all but its printable ASCII becomes \xNN. */
    @Override
    public String toString() {
        String text = new String(bytes, UTF_8);
        if (isPrintable(text)) {
            return text;
        }
        StringBuilder escaped = new StringBuilder();
        for (byte b : bytes) {
            if (b >= ' ' && b <= '~') {
                escaped.append((char) b);
            } else {
                escaped.append("\\x").append(HexFormat.of().toHexDigits(b));
            }
        }
        return escaped.toString();
    }

    private boolean isPrintable(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isISOControl(text.charAt(i))) {
                return false;
            }
        }
        return Arrays.equals(text.getBytes(UTF_8), bytes);
    }
}
