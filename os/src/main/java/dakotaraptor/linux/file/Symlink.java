package dakotaraptor.linux.file;

import java.util.function.Function;

/** A name for a path. In {@code /proc} the path depends on who asks. */
final class Symlink extends Node {
    private final Function<Client, String> target;
    private final int size;

    Symlink(Volume volume, String target) {
        super(volume, Type.SYMLINK, 0777);
        this.target = asker -> target;
        this.size = target.length();
    }

    Symlink(Volume volume, Function<Client, String> target) {
        super(volume, Type.SYMLINK, 0777);
        this.target = target;
        this.size = 0;
    }

    String target(Client asker) {
        return target.apply(asker);
    }

    @Override
    long size() {
        return size;
    }
}
