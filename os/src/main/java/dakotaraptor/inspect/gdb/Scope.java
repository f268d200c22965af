package dakotaraptor.inspect.gdb;

import dakotaraptor.os.fs.Executable;
import dakotaraptor.vm.elf.Symbols;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which program is being debugged. Every program links at the same address, so a breakpoint would otherwise stop them
 * all. gdb never says which file it has loaded, but it does say where symbols are, and a handful tell programs apart.
 */
final class Scope {
    /** Between them they move with the size of a program's code, constants and variables. */
    static final List<String> TELLTALES = List.of(
            "_start",
            "main",
            "exit",
            "printf",
            "memset",
            "stderr",
            "__tls_start",
            "heap_lock",
            "_etext",
            "_edata",
            "_end");

    /** Where the telltales are in each program that is running. */
    private final Map<Executable, Map<String, Long>> programs = new WeakHashMap<>();

    /** Where they are in gdb's file. */
    private Map<String, Long> wanted = Map.of();

    private @Nullable Executable bootedFor;
    private @Nullable String chosen;

    void loaded(Executable program, Symbols symbols) {
        Map<String, Long> addresses = new HashMap<>();
        for (String name : TELLTALES) {
            symbols.address(name).ifPresent(address -> addresses.put(name, address));
        }
        programs.put(program, addresses);
    }

    /** Names the one program that the machine was booted to run. It is meant, unless gdb's symbols say otherwise. */
    void assume(Executable program) {
        bootedFor = program;
    }

    void recognise(Map<String, Long> addressesInGdb) {
        wanted = addressesInGdb;
    }

    /** Overrides all guessing with a name on the disk. */
    void choose(String name) {
        chosen = name;
    }

    boolean contains(Executable program) {
        if (chosen != null) {
            return program.name().equals(chosen);
        }
        if (bootedFor != null && (telltales(bootedFor).isEmpty() || isWanted(bootedFor))) {
            return program.name().equals(bootedFor.name());
        }
        return isWanted(program);
    }

    private boolean isWanted(Executable program) {
        return telltales(program).entrySet().containsAll(wanted.entrySet());
    }

    private Map<String, Long> telltales(Executable program) {
        return programs.getOrDefault(program, Map.of());
    }
}
