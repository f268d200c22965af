package dakotaraptor.vm.memory;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The devices in the physical address space. Ask {@link #accepts} before an access that a guest chose. */
public final class Bus {
    private record Window(long base, long size, Device device) {}

    private final List<Window> windows = new ArrayList<>();

    /** Puts {@code device} at {@code size} addresses from {@code base}, which must be free. */
    public void map(long base, long size, Device device) {
        for (Window other : windows) {
            if (base < other.base + other.size && other.base < base + size) {
                throw new IllegalArgumentException("two devices at 0x" + Long.toHexString(Math.max(base, other.base)));
            }
        }
        windows.add(new Window(base, size, device));
    }

    /** Whether some device answers this access. */
    public boolean accepts(long address, int size) {
        return find(address, size) != null;
    }

    /** Reads a register, zero-extended. */
    public long load(long address, int size) {
        Window window = require(address, size);
        return window.device.read(address - window.base, size) & Ram.mask(size);
    }

    /** Writes the low {@code size} bytes of {@code value} to a register. */
    public void store(long address, int size, long value) {
        Window window = require(address, size);
        window.device.write(address - window.base, size, value & Ram.mask(size));
    }

    private Window require(long address, int size) {
        Window window = find(address, size);
        if (window == null) {
            throw new IllegalArgumentException(
                    "no device answers " + size + " bytes at 0x" + Long.toHexString(address));
        }
        return window;
    }

    private @Nullable Window find(long address, int size) {
        for (int i = 0; i < windows.size(); i++) {
            Window window = windows.get(i);
            long offset = address - window.base;
            if (offset >= 0 && offset <= window.size - size) {
                return window.device.accepts(offset, size) ? window : null;
            }
        }
        return null;
    }
}
