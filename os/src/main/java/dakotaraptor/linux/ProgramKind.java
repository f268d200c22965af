package dakotaraptor.linux;

import dakotaraptor.vm.elf.ElfFile;
import java.nio.charset.StandardCharsets;

/** Whose system calls a program makes. */
public enum ProgramKind {
    BOOK,
    LINUX;

    private static final String START = "__libc_start_main";

    /** A Linux toolchain can build the book's programs too, so only the marks of a Linux C library count. */
    public static ProgramKind of(ElfFile elf) {
        if (new ProgramHeaders(elf).hasAbiTag()) {
            return LINUX;
        }
        // Reading the symbols would slow every exec of the book's, so first look for the name at all.
        boolean mentioned = new String(elf.bytes(), StandardCharsets.ISO_8859_1).contains(START);
        return mentioned && elf.symbols().address(START).isPresent() ? LINUX : BOOK;
    }
}
