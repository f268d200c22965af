package dakotaraptor.inspect.model;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.vm.isa.Assembler;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Which line of which assembly file each of the kernel's instructions comes from. */
public final class KernelLines {
    /** A line of a file, numbered from 1. */
    public record Line(String file, int number, String text) {
        @Override
        public String toString() {
            return file + ":" + number;
        }
    }

    private final NavigableMap<Long, Line> byAddress = new TreeMap<>();

    public KernelLines() {
        List<Line> lines = new ArrayList<>();
        for (String file : KernelImage.FILES) {
            int number = 0;
            for (String text :
                    KernelImage.source(KernelImage.class, file).lines().toList()) {
                lines.add(new Line(file, ++number, text));
            }
        }
        Assembler.lines(KernelImage.source(), KernelImage.BASE)
                .forEach((address, number) -> byAddress.put(runsAt(address), lines.get(number - 1)));
    }

    /** Where the code that is loaded at this address runs: the trampoline's, at the top of every space. */
    public static long runsAt(long address) {
        return Layout.floor(address) == KernelImage.STRAMPOLINE
                ? Layout.TRAMPOLINE + Layout.pageOffset(address)
                : address;
    }

    /** The line of the instruction that starts at this address, or null if none of the kernel's does. */
    public @Nullable Line at(long address) {
        return byAddress.get(runsAt(address));
    }

    /** The instructions of one file, by the address at which they run. */
    public NavigableMap<Long, Line> of(String file) {
        NavigableMap<Long, Line> lines = new TreeMap<>(byAddress);
        lines.values().removeIf(line -> !line.file().equals(file));
        return lines;
    }
}
