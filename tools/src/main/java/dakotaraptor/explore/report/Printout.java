package dakotaraptor.explore.report;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** What one run has written to the console: its first 16 MiB, and its last few kilobytes. */
final class Printout {
    static final int MOST_BYTES = 16 << 20;

    private static final int TAIL = 4096;

    private final ByteArrayOutputStream start = new ByteArrayOutputStream();
    private final byte[] tail = new byte[2 * TAIL];
    private int tailLength;

    void add(int value) {
        if (tailLength == tail.length) {
            System.arraycopy(tail, TAIL, tail, 0, TAIL);
            tailLength = TAIL;
        }
        tail[tailLength++] = (byte) value;
        if (start.size() < MOST_BYTES) {
            start.write(value);
        }
    }

    String tail() {
        return new String(tail, 0, tailLength, StandardCharsets.UTF_8);
    }

    List<String> lines() {
        return linesOf(start.toByteArray());
    }

    /** The last is what follows the last line feed, and so mostly empty. Carriage returns do not count. */
    static List<String> linesOf(byte[] bytes) {
        return List.of(
                new String(bytes, StandardCharsets.UTF_8).replace("\r", "").split("\n", -1));
    }

    static int firstDifference(String one, String other) {
        return Math.max(0, Arrays.mismatch(one.toCharArray(), other.toCharArray()));
    }

    /** The index of the first line in which two outputs differ. */
    static int firstDifference(List<String> one, List<String> other) {
        int index = 0;
        while (index < Math.min(one.size(), other.size()) - 1 && one.get(index).equals(other.get(index))) {
            index++;
        }
        return index;
    }
}
