package dakotaraptor.inspect.gdb;

import dakotaraptor.os.fs.Executable;
import dakotaraptor.vm.elf.Symbols;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Which program is being debugged. Every program links at the same address, so a breakpoint would otherwise stop them
 * all. It is the one that the user names; or else the one whose file gdb has loaded; or else the one that the machine
 * was booted to run; or else any.
 */
final class Scope {
    final Telltales telltales;

    /** The telltales of each program that is running. */
    private final Map<Executable, Map<String, Long>> running = new WeakHashMap<>();

    private @Nullable String chosen;
    private @Nullable Map<String, Long> inGdb;
    private @Nullable String bootedFor;

    Scope(Telltales telltales) {
        this.telltales = telltales;
    }

    void loaded(Executable program, Symbols symbols) {
        running.put(program, telltales.in(symbols));
    }

    void choose(String name) {
        chosen = name;
    }

    void recognise(Map<String, Long> addresses) {
        inGdb = telltales.identify(addresses) ? addresses : null;
    }

    void assume(String name) {
        bootedFor = name;
    }

    boolean contains(Executable program) {
        if (chosen != null) {
            return program.name().equals(chosen);
        } else if (inGdb != null) {
            return inGdb.equals(running.get(program));
        }
        return bootedFor == null || program.name().equals(bootedFor);
    }
}
