package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EEXIST;
import static dakotaraptor.linux.abi.Errno.ELOOP;
import static dakotaraptor.linux.abi.Errno.ENOENT;
import static dakotaraptor.linux.abi.Errno.ENOTDIR;

import dakotaraptor.os.base.Failure;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a path leads: a name in a directory, and the node there if there is one.
 *
 * @param name may be "." or "..", and is empty for the root
 * @param wantsDirectory whether the path ended in a slash
 */
record Place(Directory directory, String name, @Nullable Node node, boolean wantsDirectory) {
    /** Within a path these stand for the root, so that {@code /bin/ls} and {@code execvp} find the disk's programs. */
    private static final Set<String> PROGRAM_FOLDERS = Set.of("bin", "usr");

    /** Follows a path from {@code start}. A symbolic link at its very end is followed only on request. */
    static Place of(Client client, Directory start, String path, boolean follow) throws Failure {
        Directory directory = start;
        String rest = path;
        int at = 0;
        for (int links = 0; ; ) {
            ENOENT.when(rest.isEmpty(), "an empty path");
            directory = at == 0 && rest.startsWith("/") ? client.tree().root : directory;
            int begin = afterSlashes(rest, at);
            int end = rest.indexOf('/', begin) < 0 ? rest.length() : rest.indexOf('/', begin);
            boolean isLast = afterSlashes(rest, end) == rest.length();
            String name = rest.substring(begin, end);
            Node node = find(directory, name);
            if (!isLast && directory == client.tree().root && PROGRAM_FOLDERS.contains(name)) {
                node = directory;
            }
            if (node instanceof Symlink link && (follow || !isLast)) {
                ELOOP.when(++links > FileLimits.SYMLINKS, "too many symbolic links");
                rest = link.target(client) + rest.substring(end);
                at = 0;
                continue;
            }
            Place place = new Place(directory, name, node, end < rest.length());
            if (isLast) {
                return place;
            }
            directory = (Directory) place.existing();
            at = end;
        }
    }

    /** The node, which must be there. */
    Node existing() throws Failure {
        if (node == null) {
            throw ENOENT.failure("there is no file " + path());
        }
        ENOTDIR.when(wantsDirectory && !(node instanceof Directory), "not a directory");
        return node;
    }

    /** Fails unless a new node can have this name. */
    void requireFree(boolean forDirectory) throws Failure {
        EEXIST.when(node != null, "the name is taken");
        ENOENT.when(directory.isRemoved() || (wantsDirectory && !forDirectory), "there is no such directory");
    }

    /** Whether the name is a directory's own entry, which can be removed or moved. */
    boolean isPlain() {
        return !name.isEmpty() && !name.equals(".") && !name.equals("..");
    }

    /** Whether another volume begins here. */
    boolean isMountPoint() {
        return node != null && node.volume != directory.volume;
    }

    String path() {
        return (directory.parent == directory ? "" : directory.path()) + "/" + name;
    }

    private static @Nullable Node find(Directory directory, String name) throws Failure {
        return switch (name) {
            case "", "." -> directory;
            case ".." -> directory.parent;
            default -> directory.find(name);
        };
    }

    private static int afterSlashes(String path, int start) {
        int at = start;
        while (at < path.length() && path.charAt(at) == '/') {
            at++;
        }
        return at;
    }
}
