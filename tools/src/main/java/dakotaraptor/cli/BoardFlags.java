package dakotaraptor.cli;

import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Harts;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.device.VirtioVersion;
import picocli.CommandLine.Option;

/** The flags that fit the board to someone else's kernel. */
final class BoardFlags {
    @Option(names = "--harts", paramLabel = "N", description = "How many harts, 1 (the default) to 8.")
    private int harts = 1;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Varies how the harts interleave. With --clock virtual, a seed always gives the same run.")
    private long seed;

    @Option(
            names = "--virtio",
            paramLabel = "NAME",
            description = "The disk's interface: legacy (the default, as in QEMU) or modern.")
    private VirtioVersion virtio = VirtioVersion.LEGACY;

    @Option(
            names = "--disk-slot",
            paramLabel = "N",
            description = "The virtio-mmio slot that holds the disk, 0 (the default) to 7.")
    private int diskSlot;

    /** Refuses what is out of range, before anything is opened. */
    void check() {
        if (harts < 1 || harts > Harts.MAX) {
            throw new CommandFailure("--harts must be 1 to " + Harts.MAX + ", not " + harts);
        }
        if (diskSlot < 0 || diskSlot >= MemoryMap.VIRTIO_SLOTS) {
            throw new CommandFailure("--disk-slot must be 0 to " + (MemoryMap.VIRTIO_SLOTS - 1) + ", not " + diskSlot);
        }
    }

    Machine.Builder applyTo(Machine.Builder board) {
        return board.harts(harts, seed).virtio(virtio).diskSlot(diskSlot);
    }
}
