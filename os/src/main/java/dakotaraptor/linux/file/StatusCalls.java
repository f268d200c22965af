package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EACCES;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.file.Flags.AT_EMPTY_PATH;
import static dakotaraptor.linux.file.Flags.AT_FDCWD;
import static dakotaraptor.linux.file.Flags.AT_NO_AUTOMOUNT;
import static dakotaraptor.linux.file.Flags.AT_SYMLINK_NOFOLLOW;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Step;
import java.nio.ByteBuffer;

/** The calls on what is known about a file. */
public final class StatusCalls {
    private static final int STAT_SIZE = 128;
    private static final int SECTOR = 512;
    private static final int X_OK = 1;
    private static final int ALL_OK = 7;
    private static final int AT_EACCESS = 0x200;
    private static final long UTIME_NOW = (1 << 30) - 1;
    private static final long UTIME_OMIT = (1 << 30) - 2;

    private StatusCalls() {}

    public static Step fstat(Client client, int fd, long result) throws Failure {
        return stat(client, client.named(fd).node(), result);
    }

    public static Step newfstatat(Client client, int directoryFd, long path, long result, int flags) throws Failure {
        EINVAL.when((flags & ~(AT_SYMLINK_NOFOLLOW | AT_NO_AUTOMOUNT | AT_EMPTY_PATH)) != 0, "unknown flags");
        return stat(client, client.node(directoryFd, path, flags), result);
    }

    private static Step stat(Client client, Node node, long result) throws Failure {
        ByteBuffer stat = UserMemory.fields(new byte[STAT_SIZE]);
        stat.putLong(node.id().device()).putLong(node.id().inode());
        stat.putInt(node.mode()).putInt(node.links()).putInt(node.owner).putInt(0);
        stat.putLong(node.deviceNumber()).putLong(0);
        stat.putLong(node.size()).putLong(PAGE_SIZE).putLong(node.allocated() / SECTOR);
        for (int time = 0; time < 3; time++) {
            stat.putLong(node.modified / Deadlines.SECOND).putLong(node.modified % Deadlines.SECOND);
        }
        client.caller().memory().write(result, UserMemory.bytes(stat));
        return Step.OK;
    }

    public static Step statfs(Client client, long path, long result) throws Failure {
        return statfs(client, client.node(AT_FDCWD, path, 0).volume, result);
    }

    public static Step fstatfs(Client client, int fd, long result) throws Failure {
        return statfs(client, client.named(fd).node().volume, result);
    }

    private static Step statfs(Client client, Volume volume, long result) throws Failure {
        Volume.Usage usage = volume.usage();
        long[] fields = {
            usage.magic(),
            usage.blockSize(),
            usage.blocks(),
            usage.freeBlocks(),
            usage.freeBlocks(),
            usage.files(),
            usage.freeFiles(),
            volume.device,
            usage.nameBytes(),
            usage.blockSize(),
            0,
            0,
            0,
            0,
            0
        };
        client.caller().writeWords(result, fields);
        return Step.OK;
    }

    public static Step faccessat(Client client, int directoryFd, long path, int mode, int flags) throws Failure {
        EINVAL.when((mode & ~ALL_OK) != 0, "no such access");
        EINVAL.when((flags & ~(AT_EACCESS | AT_SYMLINK_NOFOLLOW | AT_EMPTY_PATH)) != 0, "unknown flags");
        Node node = client.node(directoryFd, path, flags);
        boolean executable = node instanceof Directory || (node.mode() & 0111) != 0;
        EACCES.when(Flags.has(mode, X_OK) && !executable, "it may not be executed");
        client.require(node, mode);
        return Step.OK;
    }

    public static Step umask(Client client, int mask) {
        int before = client.state().umask;
        client.state().umask = mask & 0777;
        return Step.done(before);
    }

    public static Step fchmod(Client client, int fd, int mode) throws Failure {
        client.use(fd).node().permissions = mode & 07777;
        return Step.OK;
    }

    public static Step fchmodat(Client client, int directoryFd, long path, int mode) throws Failure {
        client.node(directoryFd, path, 0).permissions = mode & 07777;
        return Step.OK;
    }

    /** A file has one time, which this sets as the time of the last change. With no path, it is the descriptor's. */
    public static Step utimensat(Client client, int fd, long path, long times, int flags) throws Failure {
        EINVAL.when((flags & ~(AT_SYMLINK_NOFOLLOW | AT_EMPTY_PATH)) != 0, "unknown flags");
        Node node = path == 0 ? client.use(fd).node() : client.node(fd, path, flags);
        long second = times + 2 * Long.BYTES;
        long fraction = times == 0 ? UTIME_NOW : client.caller().memory().readWord(second + Long.BYTES);
        if (fraction != UTIME_OMIT) {
            node.modified = fraction == UTIME_NOW ? node.volume.now() : Deadlines.timespec(client.caller(), second);
        }
        return Step.OK;
    }
}
