package dakotaraptor.os;

import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.isa.Program;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;

/**
 * Builds user programs from assembly, so that the kernel's tests need no cross compiler. The line
 * {@code sys write, 1, buffer, 4} makes a system call, whose arguments are s registers or expressions. Every program
 * ends with {@code exit(0)}, and has two zeroed pages at {@code buffer}.
 */
public final class Asm {
    public static final long TEXT = 0x10000;
    public static final long BUFFER = 0x20000;
    public static final long USTACK_BASE = BUFFER + 0x3000;
    public static final int R = 4;
    public static final int W = 2;
    public static final int X = 1;

    private static final int HEADER_SIZE = 64;
    private static final int SEGMENT_HEADER_SIZE = 56;

    /** A loadable segment: its bytes, then zeros up to {@code size}. */
    public record Segment(long address, byte[] bytes, long size, int flags) {}

    private Asm() {}

    public static Program assemble(String source) {
        StringBuilder text = new StringBuilder(".equ buffer, " + BUFFER + "\n");
        String[] parts = source.split("(?m)^\\s*---\\s*$", 2);
        String whole = parts[0] + "\nsys exit, 0\n" + (parts.length > 1 ? parts[1] : "");
        whole.lines().forEach(line -> text.append(expand(line)).append('\n'));
        return Assembler.assemble(text.toString(), TEXT);
    }

    /** A program. What follows a line of {@code ---} lies after the final exit: other threads' code, and strings. */
    public static byte[] program(String source) {
        byte[] code = assemble(source).bytes();
        return elf(
                TEXT,
                List.of(new Segment(TEXT, code, code.length, R | X), new Segment(BUFFER, new byte[0], 0x2000, R | W)));
    }

    public static byte[] elf(long entry, List<Segment> segments) {
        int offset = HEADER_SIZE + segments.size() * SEGMENT_HEADER_SIZE;
        int size = offset
                + segments.stream().mapToInt(segment -> segment.bytes().length).sum();
        ByteBuffer file = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
        file.put(new byte[] {0x7f, 'E', 'L', 'F', 2, 1, 1}).position(16);
        file.putShort((short) 2).putShort((short) 243).putInt(1).putLong(entry).putLong(HEADER_SIZE);
        file.putLong(0).putInt(0).putShort((short) HEADER_SIZE).putShort((short) SEGMENT_HEADER_SIZE);
        file.putShort((short) segments.size()).position(HEADER_SIZE);
        for (Segment segment : segments) {
            file.putInt(1).putInt(segment.flags()).putLong(offset).putLong(segment.address());
            file.putLong(segment.address())
                    .putLong(segment.bytes().length)
                    .putLong(segment.size())
                    .putLong(1);
            file.put(offset, segment.bytes());
            offset += segment.bytes().length;
        }
        return file.array();
    }

    private static String expand(String line) {
        int start = line.indexOf("sys ");
        if (start < 0) {
            return line;
        }
        String[] words = line.substring(start + "sys ".length())
                .split("#", -1)[0]
                .strip()
                .split(",\\s*", -1);
        StringBuilder text = new StringBuilder(line.substring(0, start));
        for (int i = 1; i < words.length; i++) {
            text.append(words[i].matches("s(\\d+|p)") ? "mv a" : "li a")
                    .append(i - 1)
                    .append(", " + words[i] + "\n");
        }
        return text + "li a7, "
                + Syscall.valueOf(words[0].toUpperCase(Locale.ROOT)).number() + "\necall";
    }
}
