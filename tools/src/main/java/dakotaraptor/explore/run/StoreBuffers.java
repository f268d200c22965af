package dakotaraptor.explore.run;

import dakotaraptor.os.base.Failure;
import dakotaraptor.vm.cpu.Probe;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets a thread's plain stores wait where only that thread sees them. Stores to different places may come out in any
 * order that fences allow. Loads are never reordered.
 *
 * <p>The hart makes each store as ever. It is <i>lifted</i> out of memory when its thread leaves the processor, and
 * <i>laid</i> down again when that comes back. When a store comes out matters only to a thread that uses the same
 * bytes, so that is when the chooser is asked.
 */
final class StoreBuffers {
    private static final int CAPACITY = 16;

    /** Every store comes out after so many turns that threads have spent waiting, so that no wait for it is endless. */
    private static final int MOST_TURNS = 16;

    private final Chooser chooser;
    private final Observer observer;
    private final Effects effects;

    /** Those of all threads, the oldest first. */
    private final List<Store> stores = new ArrayList<>();

    private int turns;

    private static final class Store {
        final Strand owner;
        final long pc;
        final long address;
        final byte[] value;
        /** What it hides while it is laid down. */
        final byte[] beneath;
        /** Whether a fence keeps its thread's later stores behind it. */
        boolean isFenced;
        /** Those that must come out before it, if they have not yet. */
        final List<Store> earlier = new ArrayList<>();

        Store(Strand owner, long pc, long address, int size) {
            this.owner = owner;
            this.pc = pc;
            this.address = address;
            value = new byte[size];
            beneath = new byte[size];
        }

        boolean overlaps(long start, int size) {
            return start < address + value.length && address < start + size;
        }
    }

    StoreBuffers(Chooser chooser, Observer observer, Effects effects) {
        this.chooser = chooser;
        this.observer = observer;
        this.effects = effects;
    }

    boolean areEmpty() {
        return stores.isEmpty();
    }

    boolean holdsFor(Strand strand) {
        return !stores.isEmpty() && countFor(strand) > 0;
    }

    private long countFor(Strand strand) {
        return stores.stream().filter(store -> store.owner == strand).count();
    }

    /** Whether {@link #before} has anything to do. */
    boolean mayAct(Strand strand) {
        return !stores.isEmpty() || chooser.mayVary(strand, Variation.HELD_STORE);
    }

    /** The running thread is about to make this access. */
    void before(Strand strand, long pc, Probe.Access access, long address, int size, boolean shared) {
        if (access != Probe.Access.LOAD && access != Probe.Access.STORE) {
            drain(strand);
        }
        if (access == Probe.Access.STORE && hold(new Store(strand, pc, address, size), shared)) {
            return;
        }
        if (!stores.isEmpty()) {
            lift(strand);
            showRivals(strand, address, size);
            lay(strand);
        }
    }

    private boolean hold(Store store, boolean shared) {
        Strand strand = store.owner;
        if (countFor(strand) == CAPACITY) {
            lift(strand);
            show(oldestOf(strand), strand);
            lay(strand);
        }
        for (Store other : stores) {
            if (other.owner == strand && (other.isFenced || other.overlaps(store.address, store.value.length))) {
                store.earlier.add(other);
            }
        }
        if (store.earlier.isEmpty() && chooser.vary(strand, Variation.HELD_STORE, 0, 2, shared) == 0) {
            return false;
        }
        read(store, store.beneath);
        turns = stores.isEmpty() ? 0 : turns;
        stores.add(store);
        strand.rounds.forget();
        observer.holdsStore(strand, store.pc, store.address, store.value.length);
        return true;
    }

    /** The thread's later stores are to come out after those that it holds now. */
    void keepOrder(Strand strand) {
        stores.forEach(store -> store.isFenced |= store.owner == strand);
    }

    /** Brings out all that the running thread holds. */
    void drain(Strand strand) {
        strand.hasStored = false;
        if (holdsFor(strand)) {
            lift(strand);
            while (holdsFor(strand)) {
                show(oldestOf(strand), strand);
            }
        }
    }

    /** A thread has spent a turn waiting. */
    void age(@Nullable Strand running) {
        if (!stores.isEmpty() && ++turns > MOST_TURNS) {
            if (running != null) {
                running.rounds.forget();
                lift(running);
            }
            while (!stores.isEmpty()) {
                publish(stores.get(0));
            }
        }
    }

    /** The thread has ended with its process. */
    void discard(Strand strand) {
        stores.removeIf(store -> store.owner == strand);
    }

    private Store oldestOf(Strand strand) {
        return stores.stream()
                .filter(store -> store.owner == strand)
                .findFirst()
                .orElseThrow();
    }

    /** Brings out the running thread's oldest store, after any that the chooser lets. Nothing may be laid down. */
    private void show(Store store, Strand running) {
        showRivals(running, store.address, store.value.length);
        publish(store);
        running.rounds.forget();
    }

    /** Brings out as many of the other threads' stores to these bytes as the chooser says. */
    private void showRivals(Strand user, long address, int size) {
        List<Store> rivals = new ArrayList<>(stores);
        rivals.removeIf(
                store -> store.owner == user || store.owner.memory != user.memory || !store.overlaps(address, size));
        while (!rivals.isEmpty()) {
            int way = chooser.vary(user, Variation.HELD_STORE, ++user.questions, 1 + rivals.size(), true);
            if (way == 0) {
                return;
            }
            publishInOrder(rivals.get(way - 1));
            rivals.retainAll(stores);
        }
    }

    private void publishInOrder(Store store) {
        if (stores.contains(store)) {
            store.earlier.forEach(this::publishInOrder);
            publish(store);
        }
    }

    private void publish(Store store) {
        stores.remove(store);
        write(store, store.value);
        long value = 0;
        for (int i = store.value.length - 1; i >= 0; i--) {
            value = value << Byte.SIZE | Byte.toUnsignedInt(store.value[i]);
            effects.uses(store.owner.memory.nameOf(store.owner.task(), store.address + i, true), true);
        }
        observer.showsStore(store.owner, store.pc, store.address, store.value.length, value);
    }

    /** Leaves memory as the other threads see it. */
    void lift(Strand strand) {
        for (int i = stores.size() - 1; i >= 0; i--) {
            Store store = stores.get(i);
            if (store.owner == strand) {
                read(store, store.value);
                write(store, store.beneath);
            }
        }
    }

    /** Makes memory as this thread sees it. */
    void lay(Strand strand) {
        for (int i = 0; i < stores.size(); i++) {
            Store store = stores.get(i);
            if (store.owner == strand) {
                read(store, store.beneath);
                write(store, store.value);
            }
        }
    }

    private static void read(Store store, byte[] into) {
        try {
            store.owner.task().process().memorySet().user().read(store.address, into, 0, into.length);
        } catch (Failure unmapped) {
            // Another thread has taken the memory away, and the store with it.
        }
    }

    private static void write(Store store, byte[] from) {
        try {
            store.owner.task().process().memorySet().user().write(store.address, from);
        } catch (Failure unmapped) {
            // Likewise.
        }
    }
}
