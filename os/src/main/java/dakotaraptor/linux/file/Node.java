package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.ENOTTY;
import static dakotaraptor.linux.file.Flags.POLLIN;
import static dakotaraptor.linux.file.Flags.POLLOUT;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import java.util.List;

/**
 * What a path can name and a descriptor can be open on: Linux's inode. Each kind says how it is read, written and
 * waited for. The defaults are those of a thing that can do none of that.
 */
abstract class Node {
    static final int TYPE_SHIFT = 12;

    /** The kinds of node, numbered as in {@code d_type} and in the top of {@code st_mode}. */
    enum Type {
        FIFO(1),
        DEVICE(2),
        DIRECTORY(4),
        REGULAR(8),
        SYMLINK(10);

        final int number;

        Type(int number) {
            this.number = number;
        }
    }

    /** Two nodes with the same one of these are the same file. */
    record Id(int device, long inode) {}

    final Volume volume;
    final Type type;
    int permissions;
    int owner;

    /** When it was last changed, in nanoseconds since 1970. */
    long modified;

    private final long inode;
    private int links;

    Node(Volume volume, Type type, int permissions) {
        this(volume, volume.nextInode(), type, permissions);
        modified = volume.now();
    }

    Node(Volume volume, long inode, Type type, int permissions) {
        this.volume = volume;
        this.inode = inode;
        this.type = type;
        this.permissions = permissions;
        this.modified = volume.mounted;
    }

    Id id() {
        return new Id(volume.device, inode);
    }

    int mode() {
        return type.number << TYPE_SHIFT | permissions;
    }

    /** How many names it has. */
    int links() {
        return links;
    }

    void addLinks(int count) {
        links += count;
    }

    long size() {
        return 0;
    }

    /** The room that it takes, in bytes. */
    long allocated() {
        return 0;
    }

    /** The major and minor number of a device. */
    long deviceNumber() {
        return 0;
    }

    /** Returns what an open file holds until its last descriptor is closed. */
    Resource open(int flags) throws Failure {
        return () -> {};
    }

    Step read(Opened file, Transfer to) throws Failure {
        throw EINVAL.failure("it cannot be read");
    }

    Step write(Opened file, Transfer from) throws Failure {
        throw EINVAL.failure("it cannot be written");
    }

    /** Whether an open file of this has an offset. */
    boolean hasPlaces() {
        return true;
    }

    /** The events of {@code poll} that hold now. Adds to {@code changes} where a wait for {@code wanted} would be. */
    int poll(Opened file, int wanted, List<Blocker> changes) {
        return POLLIN | POLLOUT;
    }

    /** How many bytes a read would get at once. */
    long waitingBytes(Opened file) throws Failure {
        throw ENOTTY.failure("not a terminal");
    }

    /** Puts what was written on the disk. */
    void sync() throws Failure {
        throw EINVAL.failure("it has nothing to put on a disk");
    }
}
