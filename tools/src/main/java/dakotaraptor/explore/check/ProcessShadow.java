package dakotaraptor.explore.check;

import dakotaraptor.debuginfo.Range;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.inspect.model.SyncKind;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** What the checks keep for one process, from one {@code exec} to the next. */
final class ProcessShadow {
    final Source source;
    final Allowance.Share share;
    final Shadow shadow;
    final Heap heap;
    final Locks locks;

    /** The order that a C library's locks and threads give, by their addresses. */
    final NavigableMap<Long, LibraryOrdering.Clocks> libraryObjects = new TreeMap<>();

    /** The last moments of Linux threads that have not been joined, by their thread pointers. */
    final NavigableMap<Long, VectorClock> ended = new TreeMap<>();

    /** What libraries have released in ways that are not followed in detail. */
    final VectorClock libraries = new VectorClock();

    /** How many threads are alive. One alone cannot race with those it has yet to start. */
    int threads;

    private final Map<Id, VectorClock> objects = new HashMap<>();

    private record Id(SyncKind kind, long number) {}

    ProcessShadow(Source source, Allowance.Share share) {
        this.source = source;
        this.share = share;
        shadow = new Shadow(share);
        heap = new Heap(share);
        locks = new Locks(share);
        source.followHeap(heap::blockAt);
    }

    /** The clock of one of the kernel's mutexes or semaphores. */
    VectorClock object(SyncKind kind, long number) {
        return objects.computeIfAbsent(new Id(kind, number), unused -> new VectorClock());
    }

    /** The memory begins a new life, which has nothing to do with its last. */
    void forget(Range memory) {
        shadow.forget(memory);
        locks.forget(memory);
    }
}
