package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.ENAMETOOLONG;

import dakotaraptor.os.base.Failure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A directory in memory that only the kernel fills. */
class FixedDirectory extends Directory {
    private record Link(Node node, long position) {}

    private final Map<String, Link> links = new LinkedHashMap<>();
    private long nextPosition = FIRST_POSITION;
    private int subdirectories;

    FixedDirectory(Volume volume, int permissions) {
        super(volume, permissions);
    }

    /** Adds a name that is free. */
    final <T extends Node> T put(String name, T node) {
        links.put(name, new Link(node, nextPosition++));
        node.addLinks(1);
        if (node instanceof Directory child) {
            child.parent = this;
            child.name = name;
            subdirectories++;
        }
        return node;
    }

    /** Removes a name that is there. */
    final void remove(String name) {
        Node node = Objects.requireNonNull(links.remove(name)).node();
        subdirectories -= node instanceof Directory ? 1 : 0;
        node.addLinks(-1);
    }

    final @Nullable Node get(String name) {
        Link link = links.get(name);
        return link == null ? null : link.node();
    }

    @Override
    @Nullable
    Node find(String name) throws Failure {
        if (name.length() > FileLimits.NAME_BYTES) {
            throw ENAMETOOLONG.failure("a name has at most " + FileLimits.NAME_BYTES + " bytes");
        }
        return get(name);
    }

    @Override
    List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        links.forEach((name, link) ->
                entries.add(new Entry(name, link.position(), link.node().id().inode(), link.node().type)));
        return entries;
    }

    @Override
    final int subdirectories() {
        return subdirectories;
    }
}
