package dakotaraptor.linux;

import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Segment;
import java.nio.ByteBuffer;

/** What Linux reads of an ELF file's program headers besides its segments. Parsing has checked that they are there. */
final class ProgramHeaders {
    static final int SIZE = 56;

    private static final int E_PHOFF = 32;
    private static final int E_PHNUM = 56;
    private static final int P_FLAGS = 4;
    private static final int P_OFFSET = 8;
    private static final int P_FILESZ = 32;
    private static final int PT_NOTE = 4;
    private static final int PT_GNU_STACK = 0x6474_e551;
    private static final int PF_X = 1;

    private static final int NOTE_HEADER_SIZE = 12;
    private static final int MOST_NOTES = 64;
    private static final int NT_GNU_ABI_TAG = 1;
    private static final int GNU = 'G' | 'N' << 8 | 'U' << 16;

    private final ElfFile elf;
    private final ByteBuffer file;
    private final int table;

    ProgramHeaders(ElfFile elf) {
        this.elf = elf;
        this.file = UserMemory.fields(elf.bytes());
        this.table = (int) file.getLong(E_PHOFF);
    }

    int count() {
        return Short.toUnsignedInt(file.getShort(E_PHNUM));
    }

    /** Where the loaded program finds them, or 0 if no segment holds them. */
    long address() {
        for (Segment segment : elf.segments()) {
            if (segment.fileOffset() <= table && table - segment.fileOffset() < segment.fileSize()) {
                return segment.virtualAddress() + table - segment.fileOffset();
            }
        }
        return 0;
    }

    /** GCC asks for this when it calls a nested function through a pointer. */
    boolean wantsExecutableStack() {
        for (int header = table; header < table + count() * SIZE; header += SIZE) {
            if (file.getInt(header) == PT_GNU_STACK) {
                return (file.getInt(header + P_FLAGS) & PF_X) != 0;
            }
        }
        return false;
    }

    boolean hasAbiTag() {
        for (int header = table; header < table + count() * SIZE; header += SIZE) {
            if (file.getInt(header) == PT_NOTE
                    && hasAbiTag(file.getLong(header + P_OFFSET), file.getLong(header + P_FILESZ))) {
                return true;
            }
        }
        return false;
    }

    private boolean hasAbiTag(long start, long size) {
        if (start < 0 || size < 0 || size > file.limit() - start) {
            return false;
        }
        long note = start;
        for (int i = 0; i < MOST_NOTES && note + NOTE_HEADER_SIZE + Integer.BYTES <= start + size; i++) {
            file.position((int) note);
            long nameSize = Integer.toUnsignedLong(file.getInt());
            long dataSize = Integer.toUnsignedLong(file.getInt());
            if (file.getInt() == NT_GNU_ABI_TAG && nameSize == Integer.BYTES && file.getInt() == GNU) {
                return true;
            }
            note += NOTE_HEADER_SIZE + ((nameSize + 3) & -4) + ((dataSize + 3) & -4);
        }
        return false;
    }
}
