package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EBUSY;
import static dakotaraptor.linux.abi.Errno.EEXIST;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EISDIR;
import static dakotaraptor.linux.abi.Errno.ENOENT;
import static dakotaraptor.linux.abi.Errno.ENOTDIR;
import static dakotaraptor.linux.abi.Errno.ENOTEMPTY;
import static dakotaraptor.linux.abi.Errno.EPERM;
import static dakotaraptor.linux.abi.Errno.ERANGE;
import static dakotaraptor.linux.abi.Errno.EXDEV;
import static dakotaraptor.linux.file.Flags.AT_EMPTY_PATH;
import static dakotaraptor.linux.file.Flags.AT_FDCWD;
import static dakotaraptor.linux.file.Flags.AT_REMOVEDIR;
import static dakotaraptor.linux.file.Flags.AT_SYMLINK_FOLLOW;
import static dakotaraptor.linux.file.Flags.AT_SYMLINK_NOFOLLOW;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Step;
import java.nio.ByteBuffer;
import java.util.List;

/** The calls that make, move, remove and list names. */
public final class NameCalls {
    private static final int RENAME_NOREPLACE = 1;

    /** In a directory with this permission, only a file's owner may remove it. */
    private static final int STICKY = 01000;

    /** A {@code linux_dirent64} has an inode, a position, its own length and a type before the name. */
    private static final int DIRENT_HEAD = 19;

    private NameCalls() {}

    public static Step mkdirat(Client client, int directoryFd, long path, int mode) throws Failure {
        Place place = client.find(directoryFd, path, false);
        place.requireFree(true);
        int permissions = mode & 01777 & ~client.state().umask;
        return link(place, client.own(new MemoryDirectory(place.directory().memory(), permissions)));
    }

    public static Step mknodat(Client client, int directoryFd, long path, int mode) throws Failure {
        int type = mode >> Node.TYPE_SHIFT & 0xf;
        boolean isFifo = type == Node.Type.FIFO.number;
        EPERM.when(!isFifo && type != 0 && type != Node.Type.REGULAR.number, "only FIFOs and files can be made");
        Place place = client.find(directoryFd, path, false);
        place.requireFree(false);
        int permissions = mode & 07777 & ~client.state().umask;
        if (isFifo) {
            return link(place, client.own(new Fifo(place.directory().memory(), permissions, client.tree().pipes)));
        }
        client.own(place.directory().create(place.name(), permissions));
        return Step.OK;
    }

    public static Step symlinkat(Client client, long text, int directoryFd, long path) throws Failure {
        String target = client.path(text);
        ENOENT.when(target.isEmpty(), "an empty path");
        Place place = client.find(directoryFd, path, false);
        place.requireFree(false);
        return link(place, client.own(new Symlink(place.directory().memory(), target)));
    }

    public static Step linkat(Client client, int oldFd, long oldPath, int newFd, long newPath, int flags)
            throws Failure {
        EINVAL.when((flags & ~(AT_SYMLINK_FOLLOW | AT_EMPTY_PATH)) != 0, "unknown flags");
        int follow = Flags.has(flags, AT_SYMLINK_FOLLOW) ? 0 : AT_SYMLINK_NOFOLLOW;
        Node node = client.node(oldFd, oldPath, (flags & AT_EMPTY_PATH) | follow);
        Place place = client.find(newFd, newPath, false);
        place.requireFree(false);
        EXDEV.when(node.volume != place.directory().volume, "a link stays within its file system");
        EPERM.when(node instanceof Directory, "a directory has one name");
        return link(place, node);
    }

    private static Step link(Place place, Node node) throws Failure {
        place.directory().link(place.name(), node);
        return Step.OK;
    }

    public static Step unlinkat(Client client, int directoryFd, long path, int flags) throws Failure {
        EINVAL.when((flags & ~AT_REMOVEDIR) != 0, "unknown flags");
        Place place = client.find(directoryFd, path, false);
        Node node = place.existing();
        if (flags == 0) {
            EISDIR.when(node instanceof Directory, "it is a directory");
        } else {
            Directory directory = Client.directory(node);
            EINVAL.when(place.name().equals("."), "a directory cannot be removed from within");
            ENOTEMPTY.when(place.name().equals(".."), "the directory is not empty");
            EBUSY.when(!place.isPlain() || place.isMountPoint(), "it is part of the system");
            ENOTEMPTY.when(!directory.entries().isEmpty(), "the directory is not empty");
        }
        EBUSY.when(place.isMountPoint(), "it is part of the system");
        boolean isOwners = client.user() == 0 || client.user() == node.owner;
        EPERM.when(Flags.has(place.directory().permissions, STICKY) && !isOwners, "the file is another user's");
        place.directory().unlink(place.name());
        return Step.OK;
    }

    public static Step renameat2(Client client, int oldFd, long oldPath, int newFd, long newPath, int flags)
            throws Failure {
        EINVAL.when((flags & ~RENAME_NOREPLACE) != 0, "flags that are not known here");
        Place from = client.find(oldFd, oldPath, false);
        Place to = client.find(newFd, newPath, false);
        EXDEV.when(from.directory().volume != to.directory().volume, "a file stays within its file system");
        EBUSY.when(!from.isPlain() || (!to.isPlain() && flags == 0), "that is not a name of its own");
        ENOENT.when(from.node() == null || to.directory().isRemoved(), "there is no such file");
        Node replaced = to.node();
        EEXIST.when(replaced != null && flags == RENAME_NOREPLACE, "the new name is taken");
        Node node = from.existing();
        ENOTDIR.when(to.wantsDirectory() && !(node instanceof Directory), "not a directory");
        EINVAL.when(to.directory().isWithin(node), "a directory cannot go into itself");
        if (replaced != null) {
            ENOTEMPTY.when(from.directory().isWithin(replaced), "the directory is not empty");
            if (replaced.id().equals(node.id())) {
                return Step.OK;
            }
            ENOTDIR.when(node instanceof Directory && !(replaced instanceof Directory), "not a directory");
            EISDIR.when(!(node instanceof Directory) && replaced instanceof Directory, "it is a directory");
        }
        EBUSY.when(from.isMountPoint() || to.isMountPoint(), "it is part of the system");
        ENOTEMPTY.when(replaced instanceof Directory full && !full.entries().isEmpty(), "the directory is not empty");
        from.directory().rename(from.name(), to.directory(), to.name());
        return Step.OK;
    }

    public static Step readlinkat(Client client, int directoryFd, long path, long result, int size) throws Failure {
        EINVAL.when(size <= 0, "no room for the path");
        if (!(client.node(directoryFd, path, AT_SYMLINK_NOFOLLOW) instanceof Symlink link)) {
            throw EINVAL.failure("not a symbolic link");
        }
        byte[] target = link.target(client).getBytes(ISO_8859_1);
        client.caller().memory().write(result, target, 0, Math.min(size, target.length));
        return Step.done(Math.min(size, target.length));
    }

    public static Step getdents64(Client client, int fd, long result, int size) throws Failure {
        Opened file = client.use(fd);
        Directory directory = Client.directory(file.node());
        ENOENT.when(directory.isRemoved(), "the directory has been removed");
        List<Directory.Entry> entries = directory.entries();
        entries.add(0, new Directory.Entry(".", 0, directory.id().inode(), Node.Type.DIRECTORY));
        entries.add(1, new Directory.Entry("..", 1, directory.parent.id().inode(), Node.Type.DIRECTORY));
        entries.removeIf(entry -> entry.position() < file.file().offset);
        long done = 0;
        for (Directory.Entry entry : entries) {
            byte[] record = encode(entry);
            if (done + record.length > Integer.toUnsignedLong(size)) {
                EINVAL.when(done == 0, "no room for one entry");
                break;
            }
            client.caller().memory().write(result + done, record);
            done += record.length;
            file.file().offset = entry.position() + 1;
        }
        return Step.done(done);
    }

    private static byte[] encode(Directory.Entry entry) {
        int length = (DIRENT_HEAD + entry.name().length() + Long.BYTES) & -Long.BYTES;
        ByteBuffer record = UserMemory.fields(new byte[length]);
        record.putLong(entry.inode()).putLong(entry.position() + 1).putShort((short) length);
        return UserMemory.bytes(
                record.put((byte) entry.type().number).put(entry.name().getBytes(ISO_8859_1)));
    }

    public static Step getcwd(Client client, long result, long size) throws Failure {
        ENOENT.when(client.workingDirectory().isRemoved(), "the directory has been removed");
        byte[] path = (client.workingDirectory().path() + "\0").getBytes(ISO_8859_1);
        ERANGE.when(Long.compareUnsigned(size, path.length) < 0, "no room for the path");
        client.caller().memory().write(result, path);
        return Step.done(path.length);
    }

    public static Step chdir(Client client, long path) throws Failure {
        client.state().workingDirectory = Client.directory(client.node(AT_FDCWD, path, 0));
        return Step.OK;
    }

    public static Step fchdir(Client client, int fd) throws Failure {
        client.state().workingDirectory = Client.directory(client.named(fd).node());
        return Step.OK;
    }
}
