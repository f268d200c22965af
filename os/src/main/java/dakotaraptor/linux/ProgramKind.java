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
        return mentionsStart(elf.bytes()) && elf.symbols().address(START).isPresent() ? LINUX : BOOK;
    }

    /** Wherever the name lies, it covers one of the bytes that are its own length apart. */
    private static boolean mentionsStart(byte[] file) {
        int length = START.length();
        for (int at = length - 1; at < file.length; at += length) {
            int place = file[at] >= '_' ? START.indexOf(file[at]) : -1;
            for (; place >= 0; place = START.indexOf(file[at], place + 1)) {
                int start = at - place;
                if (file[start] == '_'
                        && start + length <= file.length
                        && START.equals(new String(file, start, length, StandardCharsets.ISO_8859_1))) {
                    return true;
                }
            }
        }
        return false;
    }
}
