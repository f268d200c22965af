package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EACCES;
import static dakotaraptor.linux.abi.Errno.EBADF;
import static dakotaraptor.linux.abi.Errno.EFAULT;
import static dakotaraptor.linux.abi.Errno.EFBIG;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EISDIR;
import static dakotaraptor.linux.abi.Errno.ENODEV;
import static dakotaraptor.linux.abi.Errno.ENXIO;
import static dakotaraptor.linux.abi.Errno.EOPNOTSUPP;
import static dakotaraptor.linux.abi.Errno.ESPIPE;
import static dakotaraptor.linux.file.Flags.AT_FDCWD;

import dakotaraptor.linux.abi.Caller;
import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Backing;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.SharedPages;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The calls on the contents of an open file. */
public final class TransferCalls {
    /** The most that one call transfers, as on Linux. */
    private static final long MOST_BYTES = 0x7fff_f000;

    private static final int IOVEC_SIZE = 16;

    private static final int SEEK_SET = 0;
    private static final int SEEK_CUR = 1;
    private static final int SEEK_END = 2;
    private static final int SEEK_DATA = 3;
    private static final int SEEK_HOLE = 4;

    /** Which way the bytes go. */
    public enum Way {
        READ,
        WRITE
    }

    /** Whether the call has one buffer and its length, or an array of buffers and their number. */
    public enum Buffers {
        ONE,
        MANY
    }

    private TransferCalls() {}

    /** {@code read}, {@code write}, {@code readv} and {@code writev}. */
    public static Step transfer(Client client, Way way, Buffers buffers) throws Failure {
        return transfer(client, client.use((int) client.caller().arg(0)), way, buffers, Transfer.HERE);
    }

    /** {@code pread64}, {@code pwrite64}, {@code preadv} and {@code pwritev}. */
    public static Step transferAt(Client client, Way way, Buffers buffers) throws Failure {
        long place = client.caller().arg(3);
        EINVAL.when(place < 0, "a negative offset");
        Opened file = client.use((int) client.caller().arg(0));
        ESPIPE.when(!file.node().hasPlaces(), "it has no offsets");
        return transfer(client, file, way, buffers, place);
    }

    private static Step transfer(Client client, Opened file, Way way, Buffers form, long place) throws Failure {
        Caller caller = client.caller();
        EBADF.when(way == Way.READ ? !file.reads() : !file.writes(), "the file is not open for that");
        List<UserBuffer> buffers = form == Buffers.ONE
                ? List.of(buffer(caller, way, caller.arg(1), caller.arg(2), MOST_BYTES))
                : vector(caller, way, caller.arg(1), caller.arg(2));
        Transfer transfer = new Transfer(buffers, place, () -> caller.raise(Sig.PIPE));
        if (form == Buffers.MANY && transfer.current() == null) {
            return Step.OK;
        }
        Step step =
                way == Way.READ ? file.node().read(file, transfer) : file.node().write(file, transfer);
        return caller.interruptibly(step, () -> transfer.done() > 0 ? Step.done(transfer.done()) : caller.restart());
    }

    private static UserBuffer buffer(Caller caller, Way way, long address, long length, long most) throws Failure {
        EFAULT.when(length != 0 && !Layout.isUserRange(address, length), "the buffer lies outside the address space");
        return way == Way.READ
                ? caller.memory().destination(address, Math.min(length, most))
                : caller.memory().source(address, Math.min(length, most));
    }

    private static List<UserBuffer> vector(Caller caller, Way way, long address, long count) throws Failure {
        EINVAL.when(count < 0 || count > FileLimits.BUFFERS, "too many buffers");
        ByteBuffer vector = caller.read(address, (int) count * IOVEC_SIZE);
        List<UserBuffer> buffers = new ArrayList<>();
        for (long left = MOST_BYTES; vector.hasRemaining(); ) {
            long start = vector.getLong();
            long length = vector.getLong();
            EINVAL.when(length < 0, "a negative length");
            buffers.add(buffer(caller, way, start, length, left));
            left -= Math.min(length, left);
        }
        return buffers;
    }

    public static Step lseek(Client client, int fd, long offset, int whence) throws Failure {
        Opened file = client.use(fd);
        Node node = file.node();
        EINVAL.when(whence < 0 || whence > SEEK_HOLE, "no such origin");
        ESPIPE.when(!node.hasPlaces(), "it has no offsets");
        if (node instanceof Device) {
            return Step.OK;
        }
        EINVAL.when(node instanceof Directory && whence > SEEK_CUR, "a directory has no end to count from");
        ENXIO.when(whence >= SEEK_DATA && (offset < 0 || offset >= node.size()), "beyond the end");
        long target = switch (whence) {
            case SEEK_SET, SEEK_DATA -> offset;
            case SEEK_CUR -> file.file().offset + offset;
            case SEEK_END -> node.size() + offset;
            default -> node.size(); // No hole is told of but the one at the end.
        };
        EINVAL.when(target < 0, "a negative offset");
        file.file().offset = target;
        return Step.done(target);
    }

    public static Step ftruncate(Client client, int fd, long size) throws Failure {
        EINVAL.when(size < 0, "a negative size");
        Opened file = client.use(fd);
        EINVAL.when(!file.writes(), "the file is not open for writing");
        regular(file.node()).truncate(size);
        return Step.OK;
    }

    public static Step truncate(Client client, long path, long size) throws Failure {
        EINVAL.when(size < 0, "a negative size");
        Node node = client.node(AT_FDCWD, path, 0);
        EISDIR.when(node instanceof Directory, "it is a directory");
        regular(node).truncate(size);
        return Step.OK;
    }

    public static Step fallocate(Client client, int fd, int mode, long offset, long length) throws Failure {
        Opened file = client.use(fd);
        EINVAL.when(offset < 0 || length <= 0, "not a range of a file");
        EOPNOTSUPP.when(mode != 0, "a mode that is not known here");
        EBADF.when(!file.writes(), "the file is not open for writing");
        EFBIG.when(offset + length < 0, "too long a range");
        regular(file.node()).truncate(Math.max(file.node().size(), offset + length));
        return Step.OK;
    }

    public static Step fsync(Client client, int fd) throws Failure {
        client.use(fd).node().sync();
        return Step.OK;
    }

    public static Step sync(Client client) throws Failure {
        client.tree().root.sync();
        return Step.OK;
    }

    /** What {@code mmap} maps. The area that it makes, if it does, retains the backing. */
    public static Backing backing(Client client, int fd, boolean shared, boolean writable) throws Failure {
        Opened file = client.use(fd);
        EACCES.when(!file.reads() || (shared && writable && !file.writes()), "the file is not open for that");
        if (file.node() instanceof Device device && device.isZero()) {
            return shared ? new SharedPages(client.tree().memory) : Backing.ZEROS;
        } else if (file.node() instanceof RegularFile node) {
            return shared && !(node instanceof FixedFile)
                    ? new FileMapping.OfSharedPages(file.file(), node, file.writes())
                    : new FileMapping(file.file(), node);
        }
        throw ENODEV.failure("that file cannot be mapped");
    }

    /** Writes back what was changed through a mapping. */
    public static void msync(Backing backing) throws Failure {
        if (backing instanceof FileMapping.OfSharedPages mapping) {
            mapping.node.sync();
        }
    }

    private static RegularFile regular(Node node) throws Failure {
        if (node instanceof RegularFile file) {
            return file;
        }
        throw EINVAL.failure("not a regular file");
    }
}
