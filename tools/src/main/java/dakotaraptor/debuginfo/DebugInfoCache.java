package dakotaraptor.debuginfo;

import dakotaraptor.vm.elf.ElfFile;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Lets the runs of a search, which each load the program anew, share what has been read of it. Thread-safe. */
public final class DebugInfoCache {
    private static final int MOST_PROGRAMS = 16;

    /** The latest first. */
    private final Deque<DebugInfo> known = new ArrayDeque<>();

    public DebugInfo of(ElfFile elf) {
        return of(elf, "");
    }

    /** Only under its name is one of the book's programs known by its lines. */
    public synchronized DebugInfo of(ElfFile elf, String name) {
        for (DebugInfo info : known) {
            if (Arrays.equals(info.elf().bytes(), elf.bytes())) {
                return info;
            }
        }
        known.addFirst(new DebugInfo(elf, name));
        if (known.size() > MOST_PROGRAMS) {
            known.removeLast();
        }
        return known.getFirst();
    }
}
