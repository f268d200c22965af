package dakotaraptor.vm.elf;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns names into addresses and addresses into names. A symbol of Rust is found by the linker's name or the source's,
 * and is shown by the source's. Immutable, so threads and machines may share it.
 */
public final class Symbols {
    /** How far past a label without a size an address still goes by its name. */
    private static final long LABEL_REACH = 4096;

    private final Map<String, Symbol> byName = new HashMap<>();
    private final Map<String, Symbol> bySourceName = new HashMap<>();
    private final Set<String> ambiguous = new HashSet<>();
    private final NavigableMap<Long, Symbol> sized = new TreeMap<>(Long::compareUnsigned);
    private final NavigableMap<Long, Symbol> labels = new TreeMap<>(Long::compareUnsigned);

    /** Where names or addresses repeat, the later symbol wins: an ELF file lists its global symbols last. */
    public Symbols(List<Symbol> symbols) {
        for (Symbol symbol : symbols) {
            if (byName.put(symbol.name(), symbol) != null) {
                ambiguous.add(symbol.name());
            }
            Symbol shown =
                    new Symbol(RustName.demangle(symbol.name()), symbol.address(), symbol.size(), symbol.function());
            bySourceName.put(shown.name(), shown);
            (shown.size() == 0 ? labels : sized).put(shown.address(), shown);
        }
    }

    public OptionalLong address(String name) {
        Symbol symbol = byName.getOrDefault(name, bySourceName.get(name));
        return symbol == null ? OptionalLong.empty() : OptionalLong.of(symbol.address());
    }

    /** The linker's names for functions, where no other symbol has the same, in alphabetical order. */
    public List<String> functionNames() {
        return byName.values().stream()
                .filter(symbol -> symbol.function() && !ambiguous.contains(symbol.name()))
                .map(Symbol::name)
                .sorted()
                .toList();
    }

    /** The function or variable that holds the address, or else a label shortly before it with nothing between. */
    public @Nullable Symbol at(long address) {
        Symbol object = before(sized, address);
        if (object != null && isWithin(address, object, object.size())) {
            return object;
        }
        Symbol label = before(labels, address);
        if (label == null || !isWithin(address, label, LABEL_REACH)) {
            return null;
        }
        return object == null || Long.compareUnsigned(label.address(), object.address()) > 0 ? label : null;
    }

    /** {@code main}, {@code main+0x1c}, or {@code 0x1234} where no symbol is known. */
    public String describe(long address) {
        Symbol symbol = at(address);
        if (symbol == null) {
            return "0x" + Long.toHexString(address);
        }
        long offset = address - symbol.address();
        return offset == 0 ? symbol.name() : symbol.name() + "+0x" + Long.toHexString(offset);
    }

    private static @Nullable Symbol before(NavigableMap<Long, Symbol> symbols, long address) {
        Map.Entry<Long, Symbol> entry = symbols.floorEntry(address);
        return entry == null ? null : entry.getValue();
    }

    private static boolean isWithin(long address, Symbol symbol, long size) {
        return Long.compareUnsigned(address - symbol.address(), size) < 0;
    }
}
