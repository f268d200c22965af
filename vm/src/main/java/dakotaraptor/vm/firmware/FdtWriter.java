package dakotaraptor.vm.firmware;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/** Writes a flattened device tree, version 17. Give a node its properties before its children. */
final class FdtWriter {
    private static final int MAGIC = 0xd00d_feed;
    private static final int VERSION = 17;
    private static final int LAST_COMPATIBLE_VERSION = 16;
    private static final int HEADER_SIZE = 40;
    private static final int EMPTY_RESERVATIONS_SIZE = 16;

    private static final int BEGIN_NODE = 1;
    private static final int END_NODE = 2;
    private static final int PROPERTY = 3;
    private static final int END = 9;

    private final ByteArrayOutputStream structure = new ByteArrayOutputStream();
    private final ByteArrayOutputStream strings = new ByteArrayOutputStream();
    private final Map<String, Integer> stringOffsets = new HashMap<>();

    FdtWriter begin(String name) {
        word(BEGIN_NODE);
        padded(terminated(name));
        return this;
    }

    /** Begins a node that is named after its address, and gives it a {@code reg} of two cells each. */
    FdtWriter begin(String name, long address, long size) {
        return begin(name + "@" + Long.toHexString(address)).addresses("reg", address, size);
    }

    FdtWriter end() {
        word(END_NODE);
        return this;
    }

    /** A property of 32-bit cells. With none, it is a flag. */
    FdtWriter cells(String name, int... cells) {
        ByteBuffer value = ByteBuffer.allocate(cells.length * Integer.BYTES);
        value.asIntBuffer().put(cells);
        return property(name, value.array());
    }

    /** A property of numbers that take two cells each. */
    FdtWriter addresses(String name, long... numbers) {
        ByteBuffer value = ByteBuffer.allocate(numbers.length * Long.BYTES);
        value.asLongBuffer().put(numbers);
        return property(name, value.array());
    }

    FdtWriter text(String name, String... values) {
        return property(name, terminated(String.join("\0", values)));
    }

    byte[] finish() {
        word(END);
        int structureOffset = HEADER_SIZE + EMPTY_RESERVATIONS_SIZE;
        int stringsOffset = structureOffset + structure.size();
        int size = stringsOffset + strings.size();
        return ByteBuffer.allocate(size)
                .putInt(MAGIC)
                .putInt(size)
                .putInt(structureOffset)
                .putInt(stringsOffset)
                .putInt(HEADER_SIZE)
                .putInt(VERSION)
                .putInt(LAST_COMPATIBLE_VERSION)
                .putInt(0) // The hart that boots.
                .putInt(strings.size())
                .putInt(structure.size())
                .put(structureOffset, structure.toByteArray())
                .put(stringsOffset, strings.toByteArray())
                .array();
    }

    private FdtWriter property(String name, byte[] value) {
        Integer offset = stringOffsets.get(name);
        if (offset == null) {
            offset = strings.size();
            stringOffsets.put(name, offset);
            strings.writeBytes(terminated(name));
        }
        word(PROPERTY);
        word(value.length);
        word(offset);
        padded(value);
        return this;
    }

    private void word(int value) {
        structure.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }

    private void padded(byte[] bytes) {
        structure.writeBytes(bytes);
        while (structure.size() % Integer.BYTES != 0) {
            structure.write(0);
        }
    }

    private static byte[] terminated(String text) {
        return (text + "\0").getBytes(StandardCharsets.UTF_8);
    }
}
