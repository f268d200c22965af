package dakotaraptor.os.sync;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.mm.PageTableEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Futexes: a wait queue for any word of a program's memory, which exists only while a thread waits in it. A library
 * keeps a lock's state in the word, and calls the kernel only to sleep and to wake. Nothing runs between a call's look
 * at the word and its blocking, so no wake-up is lost.
 */
public final class Futexes {
    private final Map<Key, Set<Wait>> queues = new HashMap<>();
    private final FrameAllocator frames;

    public Futexes(FrameAllocator frames) {
        this.frames = frames;
    }

    /** Names a word: by its address in one space or, with no space, by where it lies in a frame that spaces share. */
    public record Key(@Nullable MemorySet space, long address) {
        public static Key of(MemorySet space, long address, boolean mayBeShared) throws Failure {
            LazyArea area = mayBeShared ? space.lazyAreas().find(address) : null;
            return area != null && area.isShared()
                    ? new Key(null, space.user().translate(address, PageTableEntry.R))
                    : new Key(space, address);
        }
    }

    /** What one thread blocks in, until a wake-up that has one of {@code bits}. */
    public Wait waitAt(Key key, long address, int bits) {
        return new Wait(key, address, bits);
    }

    public boolean hasWaiters(Key key) {
        return queues.containsKey(key);
    }

    /** Wakes at most {@code most} of those that wait for one of {@code bits}, oldest first, and returns how many. */
    public int wake(Key key, int most, int bits) {
        List<Wait> chosen = oldest(key, most, bits);
        for (Wait wait : chosen) {
            Waiter waiter = Objects.requireNonNull(wait.waiter);
            wait.remove(waiter);
            waiter.wakeUp();
        }
        return chosen.size();
    }

    /** Has at most {@code most} waiters wait at another word, and returns how many. */
    public int requeue(Key from, int most, Key to, long toAddress) {
        List<Wait> chosen = oldest(from, most, -1);
        for (Wait wait : chosen) {
            Waiter waiter = Objects.requireNonNull(wait.waiter);
            wait.remove(waiter);
            wait.key = to;
            wait.address = toAddress;
            wait.add(waiter);
        }
        return chosen.size();
    }

    private List<Wait> oldest(Key key, int most, int bits) {
        List<Wait> chosen = new ArrayList<>();
        for (Wait wait : queues.getOrDefault(key, Set.of())) {
            if (chosen.size() == most) {
                break;
            } else if ((wait.bits & bits) != 0) {
                chosen.add(wait);
            }
        }
        return chosen;
    }

    /** One thread's place in the queue of a word. */
    public final class Wait implements Blocker {
        private final int bits;
        private Key key;
        private long address;
        private @Nullable Waiter waiter;

        private Wait(Key key, long address, int bits) {
            this.key = key;
            this.address = address;
            this.bits = bits;
        }

        /** The word, as the thread's program knows it. */
        public long address() {
            return address;
        }

        @Override
        public void add(Waiter task) {
            waiter = task;
            if (key.space() == null) {
                frames.share(Layout.floor(key.address())); // Were it freed, its next word would find this waiter.
            }
            queues.computeIfAbsent(key, unused -> new LinkedHashSet<>(2)).add(this);
        }

        @Override
        public void remove(Waiter task) {
            Set<Wait> queue = queues.get(key);
            if (queue == null || !queue.remove(this)) {
                return;
            } else if (queue.isEmpty()) {
                queues.remove(key);
            }
            if (key.space() == null) {
                frames.dealloc(Layout.floor(key.address()));
            }
        }

        @Override
        public WokenBy wokenBy() {
            return key.space() == null ? WokenBy.PROCESS : WokenBy.SIBLING;
        }

        @Override
        public String describe() {
            return "the futex at 0x" + Long.toHexString(address);
        }
    }
}
