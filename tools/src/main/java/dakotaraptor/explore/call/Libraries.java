package dakotaraptor.explore.call;

import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.vm.elf.ElfFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keeps the {@link Library} of the latest few programs, from one machine to the next, for one host thread. */
public final class Libraries {
    private static final int MOST_KEPT = 8;

    private final DebugInfoCache cache;
    private final List<Library> kept = new ArrayList<>();

    public Libraries() {
        this(new DebugInfoCache());
    }

    public Libraries(DebugInfoCache cache) {
        this.cache = cache;
    }

    public Library of(ElfFile elf) {
        for (Library library : kept) {
            if (library.elf() == elf || Arrays.equals(library.elf().bytes(), elf.bytes())) {
                return library;
            }
        }
        if (kept.size() == MOST_KEPT) {
            kept.remove(0);
        }
        Library library = new Library(cache.of(elf));
        kept.add(library);
        return library;
    }
}
