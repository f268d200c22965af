package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Device;

/** A run of virtio-mmio slots with nothing plugged in: each identifies itself, with device ID 0. */
public final class EmptyVirtioSlots implements Device {
    private final VirtioVersion version;

    public EmptyVirtioSlots(VirtioVersion version) {
        this.version = version;
    }

    @Override
    public long read(long offset, int size) {
        return switch ((int) (offset % VirtioMmio.SLOT_SIZE)) {
            case VirtioMmio.MAGIC_VALUE -> VirtioMmio.MAGIC;
            case VirtioMmio.VERSION -> version.number();
            case VirtioMmio.VENDOR_ID -> VirtioMmio.VENDOR;
            default -> 0;
        };
    }

    @Override
    public boolean accepts(long offset, int size) {
        return size == Integer.BYTES && offset % size == 0;
    }

    @Override
    public void write(long offset, int size, long value) {}
}
