package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.ENOSPC;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Step;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A device of {@code /dev} that never waits: it gives bytes from a source, or none, and swallows what it is given. */
final class Device extends Node {
    private static final int MEMORY_DEVICES = 1 << 8;
    private static final int ZERO = 5;
    private static final int FULL = 7;

    private final int minor;
    private final @Nullable Consumer<byte[]> source;

    private Device(Volume volume, int minor, @Nullable Consumer<byte[]> source) {
        super(volume, Type.DEVICE, 0666);
        this.minor = minor;
        this.source = source;
    }

    /** Adds them all to a directory, with Linux's numbers. {@code random} fills an array. */
    static void addTo(FixedDirectory dev, Consumer<byte[]> random) {
        dev.put("null", new Device(dev.volume, 3, null));
        dev.put("zero", new Device(dev.volume, ZERO, zeros -> {}));
        dev.put("full", new Device(dev.volume, FULL, zeros -> {}));
        dev.put("random", new Device(dev.volume, 8, random));
        dev.put("urandom", new Device(dev.volume, 9, random));
    }

    boolean isZero() {
        return minor == ZERO;
    }

    @Override
    long deviceNumber() {
        return MEMORY_DEVICES | minor;
    }

    @Override
    Step read(Opened file, Transfer to) throws Failure {
        while (source != null && to.current() != null) {
            byte[] chunk = new byte[(int) Math.min(to.remaining(), PAGE_SIZE)];
            source.accept(chunk);
            to.put(chunk, 0, chunk.length);
        }
        return Step.done(to.done());
    }

    @Override
    Step write(Opened file, Transfer from) throws Failure {
        if (minor == FULL) {
            throw ENOSPC.failure("/dev/full is always full");
        }
        return Step.done(from.remaining());
    }
}
