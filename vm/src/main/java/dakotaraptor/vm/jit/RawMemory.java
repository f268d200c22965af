package dakotaraptor.vm.jit;

import dakotaraptor.vm.memory.Ram;
import java.nio.ByteOrder;
import java.util.Set;
import org.objectweb.asm.Opcodes;

/**
 * How generated code reads and writes bytes of a {@code long[]}. An access is {@link #begin}, then the array and the
 * byte offset plus {@link #bias}, then for a store the value and {@link #put}, or else {@link #get}.
 *
 * <p>This is the only place that knows of the JDK's {@code Unsafe}, which checks no bounds. Two kinds of offset reach
 * it: an index into a TLB, masked by that table's length; and an address that matched a TLB entry, which only ever
 * maps whole pages of RAM.
 */
enum RawMemory {
    /** Ordinary Java, for any JVM. */
    CHECKED,

    /** One host instruction for each access. */
    UNSAFE;

    static final String UNSAFE_CLASS = "jdk/internal/misc/Unsafe";

    private static final String[] TYPE_NAMES = {"Byte", "Short", "Int", "Long"};
    private static final String[] DESCRIPTORS = {"B", "S", "I", "J"};

    /** {@link #UNSAFE} if the jar's manifest or a flag has exported it, on a host that allows misaligned accesses. */
    static RawMemory best() {
        boolean exported = Object.class.getModule().isExported("jdk.internal.misc", RawMemory.class.getModule());
        boolean suitable = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN
                && Set.of("amd64", "x86_64", "aarch64").contains(System.getProperty("os.arch"));
        return exported && suitable ? UNSAFE : CHECKED;
    }

    /** Where an array's first element lies. */
    long bias() {
        if (this == CHECKED) {
            return 0;
        }
        try {
            return ((Number) Class.forName(UNSAFE_CLASS.replace('/', '.'))
                            .getField("ARRAY_LONG_BASE_OFFSET")
                            .get(null))
                    .longValue();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Unsafe has changed", e);
        }
    }

    void begin(Code code) {
        if (this == UNSAFE) {
            code.constant(RegionClass.Constant.UNSAFE);
        }
    }

    /** Leaves a {@code long}. */
    void get(Code code, int size, boolean signed) {
        int type = Integer.numberOfTrailingZeros(size);
        if (this == CHECKED) {
            code.call(RawMemory.class, "get" + TYPE_NAMES[type], "([JJ)" + DESCRIPTORS[type]);
        } else {
            code.callVirtual(UNSAFE_CLASS, "get" + TYPE_NAMES[type], "(Ljava/lang/Object;J)" + DESCRIPTORS[type]);
        }
        if (size < Long.BYTES) {
            code.op(Opcodes.I2L);
            if (!signed) {
                code.push((1L << (size * Byte.SIZE)) - 1);
                code.op(Opcodes.LAND);
            }
        }
    }

    /** Takes a {@code long}. */
    void put(Code code, int size) {
        int type = Integer.numberOfTrailingZeros(size);
        if (this == CHECKED) {
            code.call(RawMemory.class, "put" + TYPE_NAMES[type], "([JJJ)V");
            return;
        }
        if (size < Long.BYTES) {
            code.op(Opcodes.L2I);
        }
        if (size < Integer.BYTES) {
            code.op(size == 1 ? Opcodes.I2B : Opcodes.I2S);
        }
        code.callVirtual(UNSAFE_CLASS, "put" + TYPE_NAMES[type], "(Ljava/lang/Object;J" + DESCRIPTORS[type] + ")V");
    }

    // What CHECKED code calls.

    static byte getByte(long[] words, long offset) {
        return (byte) (words[(int) (offset >>> 3)] >>> (offset << 3));
    }

    static short getShort(long[] words, long offset) {
        return (short) Ram.get(words, offset, Short.BYTES);
    }

    static int getInt(long[] words, long offset) {
        return (int) Ram.get(words, offset, Integer.BYTES);
    }

    static long getLong(long[] words, long offset) {
        return (offset & 7) == 0 ? words[(int) (offset >>> 3)] : Ram.get(words, offset, Long.BYTES);
    }

    static void putByte(long[] words, long offset, long value) {
        Ram.put(words, offset, Byte.BYTES, value);
    }

    static void putShort(long[] words, long offset, long value) {
        Ram.put(words, offset, Short.BYTES, value);
    }

    static void putInt(long[] words, long offset, long value) {
        Ram.put(words, offset, Integer.BYTES, value);
    }

    static void putLong(long[] words, long offset, long value) {
        if ((offset & 7) == 0) {
            words[(int) (offset >>> 3)] = value;
        } else {
            Ram.put(words, offset, Long.BYTES, value);
        }
    }
}
