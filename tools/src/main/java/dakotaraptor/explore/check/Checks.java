package dakotaraptor.explore.check;

import dakotaraptor.explore.call.Calls;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.board.Machine;
import java.util.function.Supplier;

/** Sets up the checks on one machine. They change nothing about its run. */
public final class Checks {
    private Checks() {}

    /** How much of the host's time the checks may take. */
    public enum Effort {
        /** They see only the loads and stores that another probe wants, and keep no call stacks. */
        GLANCE,
        /** They see every access, and keep no call stacks. */
        FIND,
        /** They see every access, and remember from where it was made. */
        EXPLAIN
    }

    /** Hears what the checks find, each thing once. */
    public interface Listener {
        /** The words can be asked for only during this call, and not asking saves most of the cost. */
        void warns(Warning.Kind kind, String key, Supplier<Warning> words);

        /** A limit has been reached. */
        default void notices(String line) {}
    }

    /**
     * Starts to watch the hart, and returns the options under which the kernel reports to the checks. The calls, the
     * sources and any probe that preempts must have been attached already.
     */
    public static BootOptions attach(
            Machine machine, Calls calls, Sources sources, Effort effort, Listener listener, BootOptions options) {
        Scene scene = new Scene(machine.hart(), calls, sources, effort, listener);
        Ordering ordering = new Ordering(scene);
        LibraryOrdering libraryOrdering = new LibraryOrdering(scene);
        Accesses accesses = new Accesses(scene);
        HeapWatch heap = new HeapWatch(scene, accesses);
        LockWatch locks = new LockWatch(scene);
        machine.hart().addProbe(accesses);
        calls.listen(new LibraryAccesses(scene, accesses));
        calls.listen(libraryOrdering);
        calls.listen(heap);
        calls.listen(locks);
        return options.withEvents(ordering)
                .withEvents(libraryOrdering)
                .withEvents(accesses)
                .withEvents(heap)
                .withEvents(locks);
    }
}
