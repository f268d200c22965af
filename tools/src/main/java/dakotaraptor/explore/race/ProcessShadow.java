package dakotaraptor.explore.race;

import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.vm.elf.Symbols;
import java.util.HashMap;
import java.util.Map;

/** What the detector keeps for one process, from one {@code exec} to the next. */
final class ProcessShadow {
    final Shadow shadow = new Shadow();

    /** Taken when the program is loaded. To read them from the disk later would show in the guest's block cache. */
    final Symbols symbols;

    /** How many threads are alive. One alone cannot race with those it has yet to start. */
    int threads;

    private final Map<Id, VectorClock> objects = new HashMap<>();

    private record Id(Syscall maker, long number) {}

    ProcessShadow(Symbols symbols) {
        this.symbols = symbols;
    }

    /** The clock of a mutex or a semaphore, named by the call that makes its kind. */
    VectorClock object(Syscall maker, long number) {
        return objects.computeIfAbsent(new Id(maker, number), unused -> new VectorClock());
    }
}
