package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EACCES;
import static dakotaraptor.linux.abi.Errno.EBADF;
import static dakotaraptor.linux.abi.Errno.EMFILE;
import static dakotaraptor.linux.abi.Errno.ENAMETOOLONG;
import static dakotaraptor.linux.abi.Errno.ENOENT;
import static dakotaraptor.linux.abi.Errno.ENOTDIR;
import static dakotaraptor.linux.file.Flags.AT_EMPTY_PATH;
import static dakotaraptor.linux.file.Flags.AT_FDCWD;
import static dakotaraptor.linux.file.Flags.AT_SYMLINK_NOFOLLOW;
import static dakotaraptor.linux.file.Flags.O_PATH;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dakotaraptor.linux.abi.Caller;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.FdTable;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * The thread that makes a call on files, and how its descriptors and paths are understood.
 *
 * @param user its effective user
 * @param mostDescriptors its {@code RLIMIT_NOFILE}
 */
public record Client(Caller caller, FileTree tree, FileState state, int user, int mostDescriptors) {
    /** A name that is text, as a path: one character for each byte. */
    static String pathOf(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), ISO_8859_1);
    }

    ProcessControlBlock process() {
        return caller.task().process();
    }

    FdTable descriptors() {
        return process().fdTable();
    }

    String programPath() {
        return state.programPath != null
                ? state.programPath
                : "/" + pathOf(process().name());
    }

    Directory workingDirectory() {
        return state.workingDirectory != null ? state.workingDirectory : tree.root;
    }

    /** What a descriptor names, or null. */
    @Nullable
    Opened peek(int fd) {
        File file = descriptors().find(fd);
        Opened opened = file == null ? null : tree.view(file);
        if (opened != null && opened.node() instanceof ConsoleNode) {
            tree.terminal.usedBy(process());
        }
        return opened;
    }

    /** What a descriptor names, even if it was opened with {@code O_PATH}. */
    Opened named(int fd) throws Failure {
        Opened file = peek(fd);
        if (file == null) {
            throw EBADF.failure("no descriptor " + fd);
        }
        return file;
    }

    /** The open file of a descriptor. It stays open until the call ends, even if another thread closes it. */
    Opened use(int fd) throws Failure {
        Opened file = named(fd);
        EBADF.when(file.has(O_PATH), "the descriptor is only a path");
        caller.task().useFile(file.file());
        return file;
    }

    /** The lowest free descriptor from {@code first} up. */
    int lowestFree(int first) throws Failure {
        for (int fd = first; fd < mostDescriptors; fd++) {
            if (descriptors().find(fd) == null) {
                return fd;
            }
        }
        throw EMFILE.failure("too many descriptors");
    }

    /** Gives a free descriptor the caller's reference to {@code file}. */
    Step install(int fd, File file, boolean closedAtExec) {
        descriptors().put(fd, file);
        state.closedAtExec.set(fd, closedAtExec);
        return Step.done(fd);
    }

    String path(long address) throws Failure {
        try {
            return new String(caller.memory().readString(address, FileLimits.PATH_BYTES), ISO_8859_1);
        } catch (Failure failure) {
            throw failure.kind() == Failure.Kind.REFUSED ? ENAMETOOLONG.failure("the path is too long") : failure;
        }
    }

    /** Where the path at {@code address} leads. A relative one starts at {@code directoryFd}. */
    Place find(int directoryFd, long address, boolean follow) throws Failure {
        String path = path(address);
        boolean needsStart = !path.isEmpty() && !path.startsWith("/") && directoryFd != AT_FDCWD;
        return Place.of(this, needsStart ? directory(named(directoryFd).node()) : workingDirectory(), path, follow);
    }

    /** The node that a call with {@code AT_EMPTY_PATH} and {@code AT_SYMLINK_NOFOLLOW} among its flags is about. */
    Node node(int directoryFd, long address, int flags) throws Failure {
        if (Flags.has(flags, AT_EMPTY_PATH) && path(address).isEmpty()) {
            return directoryFd == AT_FDCWD
                    ? workingDirectory()
                    : named(directoryFd).node();
        }
        Place place = find(directoryFd, address, !Flags.has(flags, AT_SYMLINK_NOFOLLOW));
        if (place.node() != null && place.wantsDirectory() && Flags.has(flags, AT_SYMLINK_NOFOLLOW)) {
            place = find(directoryFd, address, true);
        }
        return place.existing() instanceof Descriptors.Alias alias
                ? aliased(alias).node()
                : place.existing();
    }

    /** Makes a new node the caller's. */
    <T extends Node> T own(T node) {
        node.owner = user;
        return node;
    }

    /** Fails unless the caller may read (4), write (2) or execute (1) a node. The disk has no owners. */
    void require(Node node, int wanted) throws Failure {
        int allowed = node.owner == user ? node.permissions >> 6 : node.permissions;
        boolean isFree = user == 0 || node.volume == tree.root.volume;
        EACCES.when(!isFree && (wanted & ~allowed) != 0, "the file's permissions forbid that");
    }

    Opened aliased(Descriptors.Alias alias) throws Failure {
        ENOENT.when(peek(alias.fd) == null, "no such descriptor");
        return named(alias.fd);
    }

    static Directory directory(Node node) throws Failure {
        if (node instanceof Directory directory) {
            return directory;
        }
        throw ENOTDIR.failure("not a directory");
    }
}
