package dakotaraptor.vm.device;

/** Where the devices are: the addresses and interrupt numbers of QEMU's {@code virt} board. */
public final class MemoryMap {
    public static final long POWER = 0x10_0000;
    public static final long POWER_SIZE = 0x1000;

    public static final long CLINT = 0x200_0000;
    public static final long CLINT_SIZE = 0x1_0000;

    public static final long PLIC = 0xc00_0000;
    public static final long PLIC_SIZE = 0x60_0000;

    public static final long UART = 0x1000_0000;
    public static final long UART_SIZE = 0x100;
    public static final int UART_IRQ = 10;

    /** The first virtio slot. The others follow it, with consecutive interrupts. */
    public static final long VIRTIO = 0x1000_1000;

    public static final int VIRTIO_SLOTS = 8;
    public static final int VIRTIO_IRQ = 1;

    /** Where firmware hands over to a kernel. */
    public static final long SUPERVISOR_ENTRY = 0x8020_0000L;

    private MemoryMap() {}
}
