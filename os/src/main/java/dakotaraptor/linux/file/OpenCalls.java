package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EBADF;
import static dakotaraptor.linux.abi.Errno.EEXIST;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EIO;
import static dakotaraptor.linux.abi.Errno.EISDIR;
import static dakotaraptor.linux.abi.Errno.ELOOP;
import static dakotaraptor.linux.abi.Errno.ENFILE;
import static dakotaraptor.linux.abi.Errno.ENOTDIR;
import static dakotaraptor.linux.abi.Errno.ENOTTY;
import static dakotaraptor.linux.abi.Errno.EOPNOTSUPP;
import static dakotaraptor.linux.abi.Errno.EPERM;
import static dakotaraptor.linux.file.Flags.O_ACCMODE;
import static dakotaraptor.linux.file.Flags.O_APPEND;
import static dakotaraptor.linux.file.Flags.O_CLOEXEC;
import static dakotaraptor.linux.file.Flags.O_CREAT;
import static dakotaraptor.linux.file.Flags.O_DIRECTORY;
import static dakotaraptor.linux.file.Flags.O_EXCL;
import static dakotaraptor.linux.file.Flags.O_NOFOLLOW;
import static dakotaraptor.linux.file.Flags.O_NONBLOCK;
import static dakotaraptor.linux.file.Flags.O_PATH;
import static dakotaraptor.linux.file.Flags.O_RDONLY;
import static dakotaraptor.linux.file.Flags.O_TMPFILE;
import static dakotaraptor.linux.file.Flags.O_TRUNC;

import dakotaraptor.linux.abi.Caller;
import dakotaraptor.linux.abi.Errno;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.sync.Step;

/** The calls that make, copy, change and close descriptors. */
public final class OpenCalls {
    private static final int F_DUPFD = 0;
    private static final int F_GETFD = 1;
    private static final int F_SETFD = 2;
    private static final int F_GETFL = 3;
    private static final int F_SETFL = 4;
    private static final int F_DUPFD_CLOEXEC = 1030;
    private static final int F_SETPIPE_SZ = 1031;
    private static final int F_GETPIPE_SZ = 1032;
    private static final int FD_CLOEXEC = 1;

    private static final int FIONREAD = 0x541b;
    private static final int FIONBIO = 0x5421;
    private static final int FIONCLEX = 0x5450;
    private static final int FIOCLEX = 0x5451;

    private OpenCalls() {}

    public static Step openat(Client client, int directoryFd, long path, int given, int mode) throws Failure {
        int flags = Flags.has(given, O_PATH) ? given & (O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC) : given;
        boolean exclusive = Flags.has(flags, O_CREAT) && Flags.has(flags, O_EXCL);
        int permissions = mode & 07777 & ~client.state().umask;
        int fd = client.lowestFree(0);
        if (Flags.has(flags, O_CREAT)) {
            refuseSlash(client.find(directoryFd, path, false));
        }
        Place place = client.find(directoryFd, path, !exclusive && !Flags.has(flags, O_NOFOLLOW));
        if (Flags.has(flags, O_CREAT)) {
            refuseSlash(place);
        }
        EEXIST.when(exclusive && place.node() != null, "the file exists");
        if (place.node() instanceof Descriptors.Alias alias) {
            return client.install(fd, client.aliased(alias).file().share(), Flags.has(flags, O_CLOEXEC));
        }
        ENFILE.when(client.tree().openFiles.used() == Limits.OPEN_FILES, "too many open files");
        boolean isNew = Flags.has(flags, O_CREAT) && place.node() == null;
        Node node;
        if (Flags.has(flags, O_TMPFILE)) {
            node = nameless(place.existing(), flags, permissions);
        } else if (isNew) {
            place.requireFree(false);
            node = client.own(place.directory().create(place.name(), permissions));
        } else {
            node = place.existing();
            check(node, flags);
            client.require(node, (Flags.reads(flags) ? 4 : 0) | (Flags.writes(flags) ? 2 : 0));
        }
        // The call holds the file, so that it is closed if the call fails or its thread dies.
        try (OpenFile file = new OpenFile(client.tree(), node, flags)) {
            client.caller().task().useFile(file);
            if (Flags.has(flags, O_TRUNC) && node instanceof RegularFile regular) {
                regular.truncate(0);
            }
            Step opening = node instanceof Fifo fifo && !Flags.has(flags, O_PATH) ? fifo.meetPartner(file) : Step.OK;
            return client.caller()
                    .interruptibly(
                            opening.andThen(met ->
                                    client.install(client.lowestFree(0), file.share(), Flags.has(flags, O_CLOEXEC))),
                            client.caller()::restart);
        }
    }

    /** No file is made by a path that ends in a slash, whether that is the caller's or a link's. */
    private static void refuseSlash(Place place) throws Failure {
        EISDIR.when(place.wantsDirectory() && place.isPlain(), "a directory's path");
    }

    private static void check(Node node, int flags) throws Failure {
        boolean changes = (flags & O_ACCMODE) != O_RDONLY || Flags.has(flags, O_CREAT | O_TRUNC);
        ENOTDIR.when(Flags.has(flags, O_DIRECTORY) && !(node instanceof Directory), "not a directory");
        ELOOP.when(node instanceof Symlink && !Flags.has(flags, O_PATH), "it is a symbolic link");
        EISDIR.when(node instanceof Directory && changes, "it is a directory");
    }

    private static Node nameless(Node directory, int flags, int permissions) throws Failure {
        EINVAL.when(!Flags.writes(flags) || Flags.has(flags, O_CREAT), "a file with no name is opened to write");
        if (Client.directory(directory) instanceof MemoryDirectory inMemory) {
            return new MemoryFile(inMemory.memory(), permissions);
        }
        throw EOPNOTSUPP.failure("only /tmp and /dev/shm have files with no name");
    }

    public static Step close(Client client, int fd) throws Failure {
        try (File file = take(client, fd)) {
            file.sync();
        } catch (Failure lost) {
            throw Errno.of(lost) == EBADF ? lost : EIO.failure(lost.reason());
        }
        return Step.OK;
    }

    /** Frees a descriptor. As POSIX has it, that ends all the process's locks on the file. */
    private static File take(Client client, int fd) throws Failure {
        if (client.named(fd).node() instanceof RegularFile file) {
            client.tree().locks.releaseAll(client.process(), file.id());
        }
        client.state().closedAtExec.clear(fd);
        return client.descriptors().take(fd);
    }

    public static Step dup(Client client, int fd) throws Failure {
        return duplicate(client, fd, 0, false);
    }

    private static Step duplicate(Client client, int fd, int first, boolean closedAtExec) throws Failure {
        File file = client.named(fd).file();
        return client.install(client.lowestFree(first), file.share(), closedAtExec);
    }

    public static Step dup3(Client client, int fd, int newFd, int flags) throws Failure {
        EINVAL.when((flags & ~O_CLOEXEC) != 0 || fd == newFd, "unknown flags, or the same descriptor");
        EBADF.when(newFd < 0 || newFd >= client.mostDescriptors(), "no such descriptor");
        File file = client.named(fd).file();
        if (client.peek(newFd) != null) {
            take(client, newFd).close();
        }
        return client.install(newFd, file.share(), flags != 0);
    }

    public static Step pipe2(Client client, long result, int flags) throws Failure {
        EINVAL.when((flags & ~(O_CLOEXEC | O_NONBLOCK)) != 0, "unknown flags");
        int readFd = client.lowestFree(0);
        int writeFd = client.lowestFree(readFd + 1);
        Pipe pipe = PipeNode.newPipe(client.tree().pipes);
        try (File readEnd = pipe.readEnd();
                File writeEnd = pipe.writeEnd()) {
            client.caller().writeWords(result, (long) writeFd << Integer.SIZE | readFd);
            readEnd.status = flags & O_NONBLOCK;
            writeEnd.status = flags & O_NONBLOCK;
            client.install(readFd, readEnd.share(), Flags.has(flags, O_CLOEXEC));
            client.install(writeFd, writeEnd.share(), Flags.has(flags, O_CLOEXEC));
        }
        return Step.OK;
    }

    public static Step fcntl(Client client, int fd, int command, long argument) throws Failure {
        Opened file = client.named(fd);
        int value = (int) argument;
        switch (command) {
            case F_DUPFD, F_DUPFD_CLOEXEC -> {
                EINVAL.when(value < 0 || value >= client.mostDescriptors(), "no such descriptor");
                return duplicate(client, fd, value, command == F_DUPFD_CLOEXEC);
            }
            case F_GETFD -> {
                return Step.done(client.state().closedAtExec.get(fd) ? FD_CLOEXEC : 0);
            }
            case F_SETFD -> client.state().closedAtExec.set(fd, Flags.has(value, FD_CLOEXEC));
            case F_GETFL -> {
                return Step.done(file.access() | file.file().status);
            }
            case F_SETFL -> setStatus(client.use(fd), O_APPEND | O_NONBLOCK, value);
            case F_GETPIPE_SZ, F_SETPIPE_SZ -> {
                Pipe pipe = FileTree.pipeOf(file.file());
                if (pipe == null) {
                    throw EBADF.failure("not a pipe");
                }
                EPERM.when(command == F_SETPIPE_SZ && value > pipe.capacity(), "a pipe keeps its size");
                return Step.done(pipe.capacity());
            }
            default -> {
                return LockCalls.fcntl(client, client.use(fd), command, argument);
            }
        }
        return Step.OK;
    }

    public static Step ioctl(Client client, int fd, int request, long argument) throws Failure {
        Opened file = client.use(fd);
        Caller caller = client.caller();
        switch (request) {
            case FIOCLEX, FIONCLEX -> client.state().closedAtExec.set(fd, request == FIOCLEX);
            case FIONBIO ->
                setStatus(file, O_NONBLOCK, caller.read(argument, Integer.BYTES).getInt() == 0 ? 0 : -1);
            case FIONREAD -> caller.writeInt(argument, (int) file.node().waitingBytes(file));
            default -> {
                if (!(file.node() instanceof ConsoleNode console)) {
                    throw ENOTTY.failure("not a terminal");
                }
                console.control(caller, request, argument);
            }
        }
        return Step.OK;
    }

    private static void setStatus(Opened file, int mask, int flags) {
        file.file().status = (file.file().status & ~mask) | (flags & mask);
    }
}
