package dakotaraptor.vm.board;

import dakotaraptor.vm.device.VirtioMmio;
import org.jspecify.annotations.Nullable;

/**
 * Notices a disk driver that has read the virtio version and given up, which is the most common way for a first boot
 * to go wrong. The user is told once, when the guest has long since moved on, or has stopped.
 */
final class DriverWatch {
    private static final long PATIENCE_INSTRUCTIONS = 20_000_000;
    private static final long NOT_YET = -1;

    private @Nullable VirtioMmio disk;
    private long probedAt = NOT_YET;

    DriverWatch(@Nullable VirtioMmio disk) {
        this.disk = disk;
    }

    void running(long executed) {
        if (disk == null || !disk.isOnlyProbed()) {
            return;
        }
        if (probedAt == NOT_YET) {
            probedAt = executed;
        } else if (executed - probedAt > PATIENCE_INSTRUCTIONS) {
            stopped();
        }
    }

    void stopped() {
        if (disk != null && disk.isOnlyProbed()) {
            disk.reportAbandoned();
            disk = null;
        }
    }
}
