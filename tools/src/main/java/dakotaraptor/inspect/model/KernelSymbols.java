package dakotaraptor.inspect.model;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.elf.Symbols;
import java.util.ArrayList;
import java.util.List;

/** The names of the kernel's RISC-V code. */
public final class KernelSymbols {
    /** The trampoline's are also where it runs, at the top of every space. A name stands for the physical address. */
    public static final Symbols ALL = collect();

    private KernelSymbols() {}

    private static Symbols collect() {
        List<Symbol> labels = new ArrayList<>();
        // Where names or addresses repeat the later symbol wins, and __alltraps says more than strampoline.
        labels.add(new Symbol("strampoline", KernelImage.STRAMPOLINE, 0, true));
        KernelImage.symbols().forEach((name, address) -> {
            if (!name.equals("strampoline")) {
                if (Layout.floor(address) == KernelImage.STRAMPOLINE) {
                    labels.add(new Symbol(name, Layout.TRAMPOLINE + Layout.pageOffset(address), 0, true));
                }
                labels.add(new Symbol(name, address, 0, true));
            }
        });
        return new Symbols(labels);
    }
}
