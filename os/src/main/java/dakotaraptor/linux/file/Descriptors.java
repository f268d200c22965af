package dakotaraptor.linux.file;

import org.jspecify.annotations.Nullable;

/** {@code /dev/fd}, where each process finds its own descriptors by their numbers. Opening one duplicates it. */
final class Descriptors extends FixedDirectory {
    /** Stands for whatever the descriptor is open on. */
    static final class Alias extends Node {
        final int fd;

        private Alias(Volume volume, int fd) {
            super(volume, 0, Type.SYMLINK, 0700);
            this.fd = fd;
        }
    }

    Descriptors(Volume volume) {
        super(volume, 0500);
    }

    @Override
    @Nullable
    Node find(String name) {
        return name.matches("0|[1-9][0-9]{0,3}") ? new Alias(volume, Integer.parseInt(name)) : null;
    }
}
