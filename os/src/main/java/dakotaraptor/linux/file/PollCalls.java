package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EBADF;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.file.Flags.O_PATH;
import static dakotaraptor.linux.file.Flags.POLLERR;
import static dakotaraptor.linux.file.Flags.POLLHUP;
import static dakotaraptor.linux.file.Flags.POLLIN;
import static dakotaraptor.linux.file.Flags.POLLNVAL;
import static dakotaraptor.linux.file.Flags.POLLOUT;
import static dakotaraptor.linux.file.Flags.POLLPRI;
import static dakotaraptor.linux.file.Flags.POLLRDNORM;
import static dakotaraptor.linux.file.Flags.POLLWRNORM;

import dakotaraptor.linux.abi.Caller;
import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** The calls that wait for any of several descriptors. A wait is in the queue of each, and then all are asked again. */
public final class PollCalls {
    private static final int POLLFD_SIZE = 8;
    private static final int SIGSET_SIZE = 8;

    /** The events that count for each of {@code select}'s three sets. */
    private static final List<Integer> SELECTED = List.of(POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI);

    /** One look at the descriptors. It returns how many are ready, and adds where to wait for the others. */
    @FunctionalInterface
    private interface Look {
        int count(List<Blocker> changes, boolean isLast) throws Failure;
    }

    private PollCalls() {}

    public static Step ppoll(Client client, long array, int count, long timeout, long mask, long maskSize)
            throws Failure {
        EINVAL.when(count < 0 || count > client.mostDescriptors(), "too many descriptors");
        ByteBuffer entries = client.caller().read(array, count * POLLFD_SIZE);
        return await(client, timeout, mask, maskSize, (changes, isLast) -> {
            int ready = 0;
            for (int at = 0; at < entries.capacity(); at += POLLFD_SIZE) {
                int fd = entries.getInt(at);
                int events = fd < 0 ? 0 : events(client, fd, entries.getShort(at + Integer.BYTES), changes);
                entries.putShort(at + Integer.BYTES + Short.BYTES, (short) events);
                ready += events == 0 ? 0 : 1;
            }
            client.caller().memory().write(array, UserMemory.bytes(entries));
            return ready;
        });
    }

    /** Its arguments are a count, three sets, a timeout, and the address of the mask's address and size. */
    public static Step pselect6(Client client) throws Failure {
        Caller caller = client.caller();
        EINVAL.when((int) caller.arg(0) < 0, "a negative count");
        int count = Math.min((int) caller.arg(0), Limits.DESCRIPTORS);
        int size = (count + Long.SIZE - 1) / Long.SIZE * Long.BYTES;
        List<BitSet> sets = new ArrayList<>();
        for (int i = 1; i <= SELECTED.size(); i++) {
            sets.add(BitSet.valueOf(caller.read(caller.arg(i), caller.arg(i) == 0 ? 0 : size))
                    .get(0, count));
        }
        ByteBuffer mask = caller.arg(5) == 0 ? ByteBuffer.allocate(2 * Long.BYTES) : caller.read(caller.arg(5), 16);
        return await(client, caller.arg(4), mask.getLong(), mask.getLong(), (changes, isLast) -> {
            List<BitSet> ready = new ArrayList<>();
            for (BitSet set : sets) {
                ready.add(select(client, set, SELECTED.get(ready.size()), changes));
            }
            int total = ready.stream().mapToInt(BitSet::cardinality).sum();
            for (int i = 0; i < sets.size() && (total > 0 || isLast); i++) {
                if (caller.arg(i + 1) != 0) {
                    caller.memory()
                            .write(caller.arg(i + 1), Arrays.copyOf(ready.get(i).toByteArray(), size));
                }
            }
            return total;
        });
    }

    private static BitSet select(Client client, BitSet set, int wanted, List<Blocker> changes) throws Failure {
        BitSet ready = new BitSet();
        for (int fd = set.nextSetBit(0); fd >= 0; fd = set.nextSetBit(fd + 1)) {
            int events = events(client, fd, wanted, changes);
            EBADF.when(events == POLLNVAL, "no such descriptor");
            ready.set(fd, Flags.has(events, wanted));
        }
        return ready;
    }

    private static int events(Client client, int fd, int wanted, List<Blocker> changes) {
        Opened file = client.peek(fd);
        if (file == null || file.has(O_PATH)) {
            return POLLNVAL;
        }
        int events = file.node().poll(file, wanted | (Flags.has(wanted, POLLRDNORM) ? POLLIN : 0), changes);
        events |= (Flags.has(events, POLLIN) ? POLLRDNORM : 0) | (Flags.has(events, POLLOUT) ? POLLWRNORM : 0);
        return events & (wanted | POLLERR | POLLHUP);
    }

    private static Step await(Client client, long timeout, long mask, long maskSize, Look look) throws Failure {
        Caller caller = client.caller();
        Deadlines deadlines = client.tree().deadlines;
        long deadline = timeout == 0 ? Deadlines.NEVER : deadlines.now() + Deadlines.timespec(caller, timeout);
        if (mask != 0) {
            EINVAL.when(maskSize != SIGSET_SIZE, "a mask has 64 bits");
            caller.maskUntilReturn(caller.memory().readWord(mask));
        }
        Step waiting = lookUntil(deadlines, deadline, look).andThen(count -> {
            tellTimeLeft(client, timeout, deadline);
            return Step.done(count);
        });
        return caller.interruptibly(waiting, () -> {
            tellTimeLeft(client, timeout, deadline);
            return caller.interrupted();
        });
    }

    private static Step lookUntil(Deadlines deadlines, long deadline, Look look) throws Failure {
        boolean isLast = deadlines.now() >= deadline;
        List<Blocker> changes = new ArrayList<>();
        int count = look.count(changes, isLast);
        if (count > 0 || isLast) {
            return Step.done(count);
        }
        if (changes.isEmpty()) {
            changes.add(new WaitQueue(WokenBy.PROCESS, () -> "a signal"));
        }
        List<Blocker> surestLast = changes.stream()
                .distinct()
                .sorted(Comparator.comparing(change -> change.wokenBy() == WokenBy.INPUT))
                .toList();
        return Step.block(deadlines.until(deadline, surestLast), () -> lookUntil(deadlines, deadline, look));
    }

    private static void tellTimeLeft(Client client, long timeout, long deadline) {
        try {
            if (timeout != 0) {
                Deadlines.writeTimespec(
                        client.caller(),
                        timeout,
                        Math.max(0, deadline - client.tree().deadlines.now()));
            }
        } catch (Failure readOnly) {
            // Linux too lets a program keep its timeout in memory that cannot be written.
        }
    }
}
