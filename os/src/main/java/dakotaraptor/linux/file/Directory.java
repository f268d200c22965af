package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EACCES;
import static dakotaraptor.linux.abi.Errno.EISDIR;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Step;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names for nodes. A name is a string with one character for each byte. The defaults change nothing, as in /dev. */
abstract class Directory extends Node {
    /** A listing goes by {@code position}, which a name keeps while others come and go. */
    record Entry(String name, long position, long inode, Type type) {}

    /** The positions below this are those of "." and "..". */
    static final long FIRST_POSITION = 2;

    /** Where it hangs, or last hung. The root is its own parent. */
    Directory parent = this;

    String name = "";

    Directory(Volume volume, int permissions) {
        super(volume, Type.DIRECTORY, permissions);
    }

    abstract @Nullable Node find(String name) throws Failure;

    /** In the order of their positions. */
    abstract List<Entry> entries();

    /** Makes a regular file under a name that is free. */
    Node create(String name, int permissions) throws Failure {
        throw fixed();
    }

    /** Gives a node of this volume a name that is free. */
    void link(String name, Node node) throws Failure {
        throw fixed();
    }

    /** The volume for a new directory, FIFO or symbolic link here. */
    MemoryVolume memory() throws Failure {
        throw fixed();
    }

    /** Removes a name that is there. */
    void unlink(String name) throws Failure {
        throw fixed();
    }

    /** Moves a name to a directory of this volume, in place of any other node's. */
    void rename(String name, Directory to, String newName) throws Failure {
        throw fixed();
    }

    boolean isRemoved() {
        return super.links() == 0 && parent != this;
    }

    boolean isWithin(Node other) {
        Directory directory = this;
        while (directory != other && directory.parent != directory) {
            directory = directory.parent;
        }
        return directory == other;
    }

    String path() {
        List<String> names = new ArrayList<>();
        for (Directory directory = this; directory.parent != directory; directory = directory.parent) {
            names.add(0, directory.name);
        }
        return "/" + String.join("/", names);
    }

    @Override
    int links() {
        return isRemoved() ? 0 : 2 + subdirectories();
    }

    abstract int subdirectories();

    @Override
    Step read(Opened file, Transfer to) throws Failure {
        throw EISDIR.failure("it is a directory");
    }

    @Override
    void sync() throws Failure {}

    private Failure fixed() {
        return EACCES.failure(path() + " cannot be changed");
    }
}
