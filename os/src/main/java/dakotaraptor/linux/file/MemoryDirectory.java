package dakotaraptor.linux.file;

import dakotaraptor.os.base.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A directory of {@code /tmp} or {@code /dev/shm}, which may hold nodes of every kind. */
final class MemoryDirectory extends FixedDirectory {
    private final MemoryVolume memory;

    MemoryDirectory(MemoryVolume volume, int permissions) {
        super(volume, permissions);
        this.memory = volume;
    }

    @Override
    MemoryVolume memory() {
        return memory;
    }

    @Override
    Node create(String name, int permissions) throws Failure {
        Node file = new MemoryFile(memory, permissions);
        link(name, file);
        return file;
    }

    @Override
    void link(String name, Node node) throws Failure {
        memory.room.takeNames(weight(node));
        put(name, node);
        modified = volume.now();
    }

    @Override
    void unlink(String name) {
        memory.room.giveBackNames(weight(Objects.requireNonNull(get(name))));
        remove(name);
        modified = volume.now();
    }

    @Override
    void rename(String name, Directory to, String newName) {
        MemoryDirectory other = (MemoryDirectory) to;
        if (other.get(newName) != null) {
            other.unlink(newName);
        }
        // The new name comes first, so that the node is never without one.
        other.put(newName, Objects.requireNonNull(get(name)));
        remove(name);
        modified = volume.now();
        other.modified = modified;
    }

    /** Removes all that lies below. The tree may be too deep for recursion. */
    void clear() {
        List<MemoryDirectory> left = new ArrayList<>(List.of(this));
        while (!left.isEmpty()) {
            MemoryDirectory directory = left.remove(left.size() - 1);
            for (Entry entry : directory.entries()) {
                if (directory.get(entry.name()) instanceof MemoryDirectory child) {
                    left.add(child);
                }
                directory.unlink(entry.name());
            }
        }
    }

    private static int weight(Node node) {
        return 1 + (node instanceof Symlink link ? (int) link.size() / FileLimits.NAME_BYTES : 0);
    }
}
