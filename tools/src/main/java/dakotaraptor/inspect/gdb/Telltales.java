package dakotaraptor.inspect.gdb;

import dakotaraptor.vm.elf.Symbols;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A few functions whose addresses tell the programs on a disk apart. gdb never says which file it has loaded, but it
 * does say where any symbol is.
 */
final class Telltales {
    private final List<String> names = new ArrayList<>(List.of("_start", "main"));
    private final List<Map<String, Long>> known = new ArrayList<>();

    Telltales(List<Symbols> programs) {
        for (int i = 0; i < programs.size(); i++) {
            for (Symbols earlier : programs.subList(0, i)) {
                tellApart(programs.get(i), earlier);
                tellApart(earlier, programs.get(i));
            }
        }
        programs.forEach(program -> known.add(in(program)));
    }

    List<String> names() {
        return List.copyOf(names);
    }

    /** The address of each telltale that a program has. */
    Map<String, Long> in(Symbols program) {
        Map<String, Long> addresses = new HashMap<>();
        for (String name : names) {
            program.address(name).ifPresent(address -> addresses.put(name, address));
        }
        return addresses;
    }

    /** Whether these are the addresses of a program on the disk. */
    boolean identify(Map<String, Long> addresses) {
        return !addresses.isEmpty() && known.contains(addresses);
    }

    private void tellApart(Symbols one, Symbols other) {
        if (names.stream().allMatch(name -> one.address(name).equals(other.address(name)))) {
            one.functionNames().stream()
                    .filter(name -> !one.address(name).equals(other.address(name)))
                    .findFirst()
                    .ifPresent(names::add);
        }
    }
}
