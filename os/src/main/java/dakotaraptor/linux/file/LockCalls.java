package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EBADF;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.ENOLCK;
import static dakotaraptor.linux.abi.Errno.EOVERFLOW;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import java.nio.ByteBuffer;
import java.util.List;

/** {@code flock}, and the commands of {@code fcntl} that lock. */
public final class LockCalls {
    private static final int LOCK_SH = 1;
    private static final int LOCK_EX = 2;
    private static final int LOCK_NB = 4;
    private static final int LOCK_UN = 8;

    private static final int F_GETLK = 5;
    private static final int F_SETLKW = 7;
    private static final int FLOCK_SIZE = 32;
    private static final int SEEK_CUR = 1;
    private static final int SEEK_END = 2;

    /** By their numbers. */
    private static final List<Locks.Kind> KINDS = List.of(Locks.Kind.SHARED, Locks.Kind.EXCLUSIVE, Locks.Kind.UNLOCKED);

    private LockCalls() {}

    public static Step flock(Client client, int fd, int operation) throws Failure {
        Locks.Kind kind = switch (operation & ~LOCK_NB) {
            case LOCK_SH -> Locks.Kind.SHARED;
            case LOCK_EX -> Locks.Kind.EXCLUSIVE;
            case LOCK_UN -> Locks.Kind.UNLOCKED;
            default -> throw EINVAL.failure("no such operation");
        };
        Opened file = client.use(fd);
        ENOLCK.when(!(file.file() instanceof OpenFile), "only a file that a Linux program opened can be locked");
        Locks locks = client.tree().locks;
        Locks.Lock lock = new Locks.Lock(file.file(), kind, -1, -1);
        if (locks.conflict(file.node().id(), lock) != null) {
            // A change of kind lets go first, so two that share cannot wait for each other.
            locks.releaseAll(file.file(), file.node().id());
        }
        return set(client, file, lock, !Flags.has(operation, LOCK_NB));
    }

    static Step fcntl(Client client, Opened file, int command, long address) throws Failure {
        EINVAL.when(command < F_GETLK || command > F_SETLKW, "a command that is not known here");
        ByteBuffer struct = client.caller().read(address, FLOCK_SIZE);
        Locks.Lock wanted = decode(client, file, struct);
        if (command != F_GETLK) {
            boolean allowed = wanted.kind() == Locks.Kind.SHARED ? file.reads() : file.writes();
            EBADF.when(wanted.kind() != Locks.Kind.UNLOCKED && !allowed, "the file is not open for such a lock");
            return set(client, file, wanted, command == F_SETLKW);
        }
        EINVAL.when(wanted.kind() == Locks.Kind.UNLOCKED, "that is not a lock");
        Locks.Lock held = client.tree().locks.conflict(file.node().id(), wanted);
        struct.rewind();
        struct.putShort((short) KINDS.indexOf(held == null ? Locks.Kind.UNLOCKED : held.kind()));
        if (held != null) {
            struct.putShort((short) 0).putInt(0).putLong(held.first());
            struct.putLong(held.last() == Long.MAX_VALUE ? 0 : held.last() - held.first() + 1);
            struct.putInt(((ProcessControlBlock) held.owner()).pid());
        }
        client.caller().memory().write(address, UserMemory.bytes(struct));
        return Step.OK;
    }

    private static Locks.Lock decode(Client client, Opened file, ByteBuffer struct) throws Failure {
        int kind = struct.getShort();
        int whence = struct.getShort();
        EINVAL.when(whence < 0 || whence > SEEK_END, "no such origin");
        long origin = whence == SEEK_END ? file.node().size() : whence == SEEK_CUR ? file.file().offset : 0;
        long start = origin + struct.getLong(Long.BYTES);
        long length = struct.getLong(2 * Long.BYTES);
        EINVAL.when(start < 0 || (length < 0 && start + length < 0), "a negative offset");
        EOVERFLOW.when(length > 0 && length - 1 > Long.MAX_VALUE - start, "too long a range");
        EINVAL.when(kind < 0 || kind >= KINDS.size(), "no such kind of lock");
        long last = length == 0 ? Long.MAX_VALUE : start + Math.max(length, 0) - 1;
        return new Locks.Lock(client.process(), KINDS.get(kind), start + Math.min(length, 0), last);
    }

    private static Step set(Client client, Opened file, Locks.Lock lock, boolean mayWait) throws Failure {
        Step locking = client.tree().locks.set(file.node().id(), lock, mayWait);
        return client.caller().interruptibly(locking, client.caller()::restart);
    }
}
