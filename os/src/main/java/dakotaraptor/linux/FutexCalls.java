package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.EAGAIN;
import static dakotaraptor.linux.abi.Errno.EDEADLK;
import static dakotaraptor.linux.abi.Errno.EFAULT;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.ENOSYS;
import static dakotaraptor.linux.abi.Errno.EPERM;
import static dakotaraptor.linux.abi.Errno.ESRCH;
import static dakotaraptor.linux.abi.Errno.ETIMEDOUT;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.FirstOf;
import dakotaraptor.os.sync.Futexes;
import dakotaraptor.os.sync.Step;
import java.nio.ByteBuffer;
import java.util.List;

/** {@code futex}, and what the kernel does for a C library's locks when a thread exits. */
final class FutexCalls {
    private static final int WAIT = 0;
    private static final int WAKE = 1;
    private static final int REQUEUE = 3;
    private static final int CMP_REQUEUE = 4;
    private static final int WAKE_OP = 5;
    private static final int LOCK_PI = 6;
    private static final int UNLOCK_PI = 7;
    private static final int TRYLOCK_PI = 8;
    private static final int WAIT_BITSET = 9;
    private static final int WAKE_BITSET = 10;
    private static final int LOCK_PI2 = 13;
    private static final int PRIVATE = 128;
    private static final int CLOCK_REALTIME = 256;
    private static final int ANY_BIT = -1;

    // The word of a lock that has an owner.
    private static final int WAITERS = 0x8000_0000;
    private static final int OWNER_DIED = 0x4000_0000;
    private static final int OWNER = 0x3fff_ffff;

    private static final int ROBUST_HEAD_SIZE = 3 * Long.BYTES;

    /** A futex as one thread reaches it. */
    private record Word(LinuxThread thread, long address, Futexes.Key key) {
        static Word at(LinuxThread thread, long address, boolean mayBeShared) throws Failure {
            EINVAL.when(address % Integer.BYTES != 0, "a futex must be aligned");
            EFAULT.when(!Layout.isUserRange(address, Integer.BYTES), "not a program's address");
            return new Word(thread, address, Futexes.Key.of(thread.process.space.memorySet, address, mayBeShared));
        }

        int load() throws Failure {
            return thread.read(address, Integer.BYTES).getInt();
        }

        void store(int value) throws Failure {
            thread.writeInt(address, value);
        }

        int wake(int most, int bits) {
            return thread.linux().futexes.wake(key, most, bits);
        }
    }

    private FutexCalls() {}

    /** For the operations that do not wait, {@code timeout} is a second count. */
    static Step futex(LinuxThread caller, long address, int operation, int value, long timeout, long other, int bits)
            throws Failure {
        int command = operation & ~(PRIVATE | CLOCK_REALTIME);
        boolean shared = (operation & PRIVATE) == 0;
        boolean byDate = (operation & CLOCK_REALTIME) != 0;
        ENOSYS.when(byDate && command != WAIT_BITSET && command != LOCK_PI2, "that operation takes no date");
        EINVAL.when(bits == 0 && (command == WAIT_BITSET || command == WAKE_BITSET), "no bit is set");
        Word word = Word.at(caller, address, shared);
        return switch (command) {
            case WAIT ->
                await(
                        word,
                        value,
                        ANY_BIT,
                        deadline(caller, timeout, caller.linux().deadlines.now()));
            case WAIT_BITSET -> await(word, value, bits, deadline(caller, timeout, origin(caller, byDate)));
            case WAKE -> Step.done(word.wake(Math.max(1, value), ANY_BIT));
            case WAKE_BITSET -> Step.done(word.wake(Math.max(1, value), bits));
            case REQUEUE, CMP_REQUEUE -> {
                EINVAL.when(value < 0 || (int) timeout < 0, "a negative count");
                Word target = Word.at(caller, other, shared);
                EAGAIN.when(command == CMP_REQUEUE && word.load() != bits, "the word has changed");
                int woken = word.wake(value, ANY_BIT);
                yield Step.done(
                        woken + (long) caller.linux().futexes.requeue(word.key, (int) timeout, target.key, other));
            }
            case WAKE_OP -> {
                Word second = Word.at(caller, other, shared);
                boolean both = change(second, bits);
                long woken = word.wake(Math.max(1, value), ANY_BIT);
                yield Step.done(woken + (both ? second.wake(Math.max(1, (int) timeout), ANY_BIT) : 0));
            }
            case LOCK_PI -> lock(word, deadline(caller, timeout, origin(caller, true)));
            case LOCK_PI2 -> lock(word, deadline(caller, timeout, origin(caller, byDate)));
            case TRYLOCK_PI -> {
                EAGAIN.when(!tryLock(word), "the lock is held");
                yield Step.OK;
            }
            case UNLOCK_PI -> unlock(word);
            default -> throw caller.process.lacks(ENOSYS, "futex operation " + command);
        };
    }

    static Step setTidAddress(LinuxThread caller, long address) {
        caller.tidAddress = address;
        return Step.done(caller.id);
    }

    static Step setRobustList(LinuxThread caller, long address, long size) throws Failure {
        EINVAL.when(size != ROBUST_HEAD_SIZE, "not the size of a list's head");
        caller.robustList = address;
        return Step.OK;
    }

    /** {@code pthread_join} waits for this. */
    static void tellJoiner(LinuxThread exiting) {
        try {
            if (exiting.tidAddress != 0) {
                Word word = Word.at(exiting, exiting.tidAddress, true);
                word.store(0);
                word.wake(1, ANY_BIT);
            }
        } catch (Failure gone) {
            // The thread has unmapped its own stack, so nobody is to join it.
        }
    }

    /** Linux stores a new thread's identifier where it can, and makes the thread in any case. */
    static void storeIfPossible(LinuxThread thread, long address, int value) {
        try {
            thread.writeInt(address, value);
        } catch (Failure unwritable) {
            // There is no way to tell the program.
        }
    }

    /** Marks the robust mutexes that an exiting thread holds, so that the next to lock one is told. */
    static void releaseRobustMutexes(LinuxThread exiting) {
        if (exiting.robustList == 0) {
            return;
        }
        UserMemory memory = exiting.memory();
        try {
            ByteBuffer head = exiting.read(exiting.robustList, ROBUST_HEAD_SIZE);
            // The lowest bit of a link tells the kind of its mutex.
            long entry = head.getLong() & -2;
            long offset = head.getLong();
            long underWay = head.getLong() & -2;
            for (int i = 0; i < LinuxLimits.ROBUST_MUTEXES && entry != exiting.robustList; i++) {
                long next = memory.readWord(entry) & -2;
                if (entry != underWay) {
                    abandon(Word.at(exiting, entry + offset, true), false);
                }
                entry = next;
            }
            if (underWay != 0) {
                abandon(Word.at(exiting, underWay + offset, true), true);
            }
        } catch (Failure broken) {
            // The list is the program's own, and ends where it cannot be followed.
        }
    }

    private static void abandon(Word word, boolean underWay) throws Failure {
        int value = word.load();
        if ((value & OWNER) == word.thread.id) {
            word.store((value & WAITERS) | OWNER_DIED);
            word.wake(1, ANY_BIT);
        } else if (underWay && value == 0) {
            word.wake(1, ANY_BIT);
        }
    }

    private static Step await(Word word, int expected, int bits, long deadline) throws Failure {
        LinuxThread caller = word.thread;
        EAGAIN.when(word.load() != expected, "the word has changed");
        Step step = sleep(word, bits, deadline, () -> Step.OK);
        return caller.interruptibly(step, deadline == Deadlines.NEVER ? caller::restart : caller::interrupted);
    }

    private static Step sleep(Word word, int bits, long deadline, Step.Continuation woken) throws Failure {
        Linux linux = word.thread.linux();
        Blocker wait = linux.futexes.waitAt(word.key, word.address, bits);
        if (deadline == Deadlines.NEVER) {
            return Step.block(wait, woken);
        }
        ETIMEDOUT.when(deadline <= linux.deadlines.now(), "the time is up");
        Blocker blocker = linux.deadlines.until(deadline, List.of(wait));
        return Step.block(blocker, () -> {
            ETIMEDOUT.when(blocker instanceof FirstOf both && both.winner() != wait, "the time is up");
            return woken.resume();
        });
    }

    /** What to add to a time on the date's clock, or on the monotonic one, to count it from boot. */
    private static long origin(LinuxThread caller, boolean byDate) {
        return byDate ? -caller.linux().deadlines.bootDate() : 0;
    }

    private static long deadline(LinuxThread caller, long timeout, long origin) throws Failure {
        return timeout == 0 ? Deadlines.NEVER : origin + Deadlines.timespec(caller, timeout);
    }

    /** The lock goes to whoever asks first once it is free. A signal's handler runs, and the thread asks again. */
    private static Step lock(Word word, long deadline) throws Failure {
        return word.thread.interruptibly(contend(word, deadline), word.thread::again);
    }

    private static Step contend(Word word, long deadline) throws Failure {
        if (tryLock(word)) {
            return Step.OK;
        }
        word.store(word.load() | WAITERS);
        return sleep(word, ANY_BIT, deadline, () -> contend(word, deadline));
    }

    private static boolean tryLock(Word word) throws Failure {
        LinuxThread caller = word.thread;
        int value = word.load();
        int owner = value & OWNER;
        EDEADLK.when(owner == caller.id, "the thread holds the lock itself");
        ESRCH.when(owner != 0 && !caller.linux().threads.containsKey(owner), "the lock's owner is gone");
        if (owner == 0) {
            word.store(
                    caller.id | (value & OWNER_DIED) | (caller.linux().futexes.hasWaiters(word.key) ? WAITERS : 0));
        }
        return owner == 0;
    }

    private static Step unlock(Word word) throws Failure {
        EPERM.when((word.load() & OWNER) != word.thread.id, "the thread does not hold the lock");
        word.store(0);
        word.wake(1, ANY_BIT);
        return Step.OK;
    }

    /** Does the operation that {@code code} packs, and returns whether the old value passes the test that it packs. */
    private static boolean change(Word word, int code) throws Failure {
        int operand = code < 0 ? 1 << (code << 8 >> 20) : code << 8 >> 20;
        int old = word.load();
        word.store(
                switch (code >> 28 & 7) {
                    case 0 -> operand;
                    case 1 -> old + operand;
                    case 2 -> old | operand;
                    case 3 -> old & ~operand;
                    case 4 -> old ^ operand;
                    default -> throw ENOSYS.failure("no such operation");
                });
        int order = Integer.compare(old, code << 20 >> 20);
        return switch (code >> 24 & 0xf) {
            case 0 -> order == 0;
            case 1 -> order != 0;
            case 2 -> order < 0;
            case 3 -> order <= 0;
            case 4 -> order > 0;
            case 5 -> order >= 0;
            default -> throw ENOSYS.failure("no such comparison");
        };
    }
}
