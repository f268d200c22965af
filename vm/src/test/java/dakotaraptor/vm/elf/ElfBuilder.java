package dakotaraptor.vm.elf;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Writes the smallest executable that has code and symbols: one segment, followed by 4 KiB of zeroes. */
public final class ElfBuilder {
    static final int PROGRAM_HEADER = 64;
    static final int CODE = 120;

    private ElfBuilder() {}

    public static byte[] build(long virtual, long physical, byte[] code, List<Symbol> symbols) {
        ByteArrayOutputStream names = new ByteArrayOutputStream();
        names.write(0);
        ByteBuffer table = ByteBuffer.allocate(24 * symbols.size()).order(ByteOrder.LITTLE_ENDIAN);
        for (Symbol symbol : symbols) {
            table.putInt(names.size())
                    .putShort((short) (symbol.function() ? 2 : 1))
                    .putShort((short) 1);
            table.putLong(symbol.address()).putLong(symbol.size());
            names.writeBytes((symbol.name() + "\0").getBytes(StandardCharsets.ISO_8859_1));
        }
        int tableAt = CODE + code.length;
        int namesAt = tableAt + table.capacity();
        int sectionsAt = namesAt + names.size();

        ByteBuffer file = ByteBuffer.allocate(sectionsAt + 2 * 64).order(ByteOrder.LITTLE_ENDIAN);
        file.putInt(0x464c_457f).putInt(0x01_01_02).putLong(0);
        file.putShort((short) 2).putShort((short) 243).putInt(1);
        file.putLong(virtual).putLong(PROGRAM_HEADER).putLong(sectionsAt).putInt(0);
        for (int size : new int[] {64, 56, 1, 64, 2, 0}) {
            file.putShort((short) size);
        }
        file.putInt(1).putInt(5).putLong(CODE).putLong(virtual).putLong(physical);
        file.putLong(code.length).putLong(code.length + 4096L).putLong(1);
        file.put(code).put(table.array()).put(names.toByteArray());
        file.putInt(sectionsAt + 4, 2).putLong(sectionsAt + 24, tableAt).putLong(sectionsAt + 32, table.capacity());
        file.putInt(sectionsAt + 40, 1);
        file.putInt(sectionsAt + 68, 3).putLong(sectionsAt + 88, namesAt).putLong(sectionsAt + 96, names.size());
        return file.array();
    }
}
