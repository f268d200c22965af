package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Device;
import dakotaraptor.vm.memory.Ram;
import java.util.function.Consumer;

/**
 * The virtio-mmio registers of a block device, in either version.
 *
 * <p>Requests complete during the write to {@code QueueNotify}, so a driver may poll or take the interrupt, and runs
 * repeat exactly. A malformed queue sets {@code DEVICE_NEEDS_RESET}, and nothing more is served until a reset. The
 * order of the status bits is not enforced: the book's driver writes them one at a time rather than adding them up.
 * A modern device serves nothing before {@code DRIVER_OK}; a legacy one must, by the specification.
 */
public final class VirtioMmio implements Device {
    public static final long SLOT_SIZE = 0x1000;

    static final int MAGIC = 0x7472_6976; // "virt"
    static final int VENDOR = 0x554d_4551; // "QEMU", which xv6 insists on

    static final int MAGIC_VALUE = 0x00;
    static final int VERSION = 0x04;
    static final int VENDOR_ID = 0x0c;
    private static final int DEVICE_ID = 0x08;
    private static final int DEVICE_FEATURES = 0x10;
    private static final int DEVICE_FEATURES_SEL = 0x14;
    private static final int DRIVER_FEATURES = 0x20;
    private static final int DRIVER_FEATURES_SEL = 0x24;
    private static final int QUEUE_SEL = 0x30;
    private static final int QUEUE_NUM_MAX = 0x34;
    private static final int QUEUE_NUM = 0x38;
    private static final int QUEUE_NOTIFY = 0x50;
    private static final int INTERRUPT_STATUS = 0x60;
    private static final int INTERRUPT_ACK = 0x64;
    private static final int STATUS = 0x70;
    private static final int CONFIG = 0x100;

    // Legacy only.
    private static final int GUEST_PAGE_SIZE = 0x28;
    private static final int QUEUE_ALIGN = 0x3c;
    private static final int QUEUE_PFN = 0x40;

    // Modern only. Each address is a low word followed by a high word.
    private static final int QUEUE_READY = 0x44;
    private static final int QUEUE_DESC = 0x80;
    private static final int QUEUE_DRIVER = 0x90;
    private static final int QUEUE_DEVICE = 0xa0;
    private static final int SHM_LEN = 0xb0;
    private static final int SHM_BASE = 0xb8;
    private static final int HIGH = 4;

    private static final long F_INDIRECT_DESC = 1L << 28;
    private static final long F_VERSION_1 = 1L << 32;
    private static final int DRIVER_OK = 4;
    private static final int FEATURES_OK = 8;
    private static final int DEVICE_NEEDS_RESET = 64;
    private static final int USED_BUFFER = 1;
    private static final int CONFIG_CHANGE = 2;
    private static final long DEFAULT_ALIGNMENT = 4096;
    private static final long WORD = 0xffff_ffffL;

    private final VirtioVersion version;
    private final Ram ram;
    private final VirtioBlock block;
    private final InterruptLine interrupt;
    private final Consumer<String> notices;

    private Virtqueue queue;
    private int status;
    private int interruptStatus;
    private long deviceFeaturesSelector;
    private long driverFeaturesSelector;
    private long driverFeatures;
    private long queueSelector;
    private long pageSize = 1;
    private long alignment = DEFAULT_ALIGNMENT;
    private long pageNumber;
    private boolean versionRead;
    private boolean written;
    private boolean notifiedEarly;
    private String latestNotice = "";

    /** {@code notices} is given a line for the user whenever the driver or the disk image is at fault. */
    public VirtioMmio(VirtioVersion version, Ram ram, Disk disk, InterruptLine interrupt, Consumer<String> notices) {
        this.version = version;
        this.ram = ram;
        this.block = new VirtioBlock(ram, disk, this::notice);
        this.interrupt = interrupt;
        this.notices = notices;
        this.queue = new Virtqueue(ram);
    }

    /** Whether a driver has read the version and has so far written nothing. */
    public boolean isOnlyProbed() {
        return versionRead && !written;
    }

    /** Tells the user that the driver has given up, and which flag may help. */
    public void reportAbandoned() {
        notice("the guest read the virtio version and went no further: " + version.advice());
    }

    @Override
    public boolean accepts(long offset, int size) {
        return offset >= CONFIG || (size == Integer.BYTES && offset % size == 0);
    }

    @Override
    public long read(long offset, int size) {
        if (offset >= CONFIG) {
            return block.readConfig(offset - CONFIG, size);
        }
        versionRead |= offset == VERSION;
        boolean exists = queueSelector == 0;
        return switch ((int) offset) {
            case MAGIC_VALUE -> MAGIC;
            case VERSION -> version.number();
            case DEVICE_ID -> VirtioBlock.DEVICE_ID;
            case VENDOR_ID -> VENDOR;
            case DEVICE_FEATURES ->
                deviceFeaturesSelector > 1 ? 0 : (features() >>> (Integer.SIZE * deviceFeaturesSelector)) & WORD;
            case QUEUE_NUM_MAX -> exists ? Virtqueue.MAX_SIZE : 0;
            case QUEUE_PFN -> exists ? pageNumber : 0;
            case QUEUE_READY -> exists && queue.ready && version == VirtioVersion.MODERN ? 1 : 0;
            case INTERRUPT_STATUS -> interruptStatus;
            case STATUS -> status;
            case SHM_LEN, SHM_LEN + HIGH, SHM_BASE, SHM_BASE + HIGH -> WORD; // -1: there is no shared memory.
            default -> 0;
        };
    }

    @Override
    public void write(long offset, int size, long wide) {
        long value = wide & WORD;
        written = true;
        switch ((int) offset) {
            case DEVICE_FEATURES_SEL -> deviceFeaturesSelector = value;
            case DRIVER_FEATURES_SEL -> driverFeaturesSelector = value;
            case DRIVER_FEATURES -> {
                if (driverFeaturesSelector <= 1) {
                    driverFeatures = withWord(driverFeatures, driverFeaturesSelector == 1, value);
                }
            }
            case GUEST_PAGE_SIZE -> pageSize = value;
            case QUEUE_SEL -> queueSelector = value;
            case QUEUE_NOTIFY -> serve(value);
            case INTERRUPT_ACK -> setInterruptStatus(interruptStatus & ~(int) value);
            case STATUS -> setStatus((int) value & 0xff);
            default -> configureQueue((int) offset, value);
        }
    }

    private long features() {
        return block.features() | F_INDIRECT_DESC | (version == VirtioVersion.MODERN ? F_VERSION_1 : 0);
    }

    private void configureQueue(int register, long value) {
        if (queueSelector != 0) {
            return;
        }
        boolean high = (register & HIGH) != 0;
        switch (register) {
            case QUEUE_NUM -> queue.size = value;
            case QUEUE_ALIGN -> alignment = value == 0 ? DEFAULT_ALIGNMENT : value;
            case QUEUE_PFN -> {
                if (speaks(VirtioVersion.LEGACY)) {
                    placeLegacyQueue(value);
                }
            }
            case QUEUE_READY -> {
                if (speaks(VirtioVersion.MODERN)) {
                    queue.ready = (value & 1) != 0;
                }
            }
            case QUEUE_DESC, QUEUE_DESC + HIGH -> queue.descriptors = withWord(queue.descriptors, high, value);
            case QUEUE_DRIVER, QUEUE_DRIVER + HIGH -> queue.available = withWord(queue.available, high, value);
            case QUEUE_DEVICE, QUEUE_DEVICE + HIGH -> queue.used = withWord(queue.used, high, value);
            default -> {}
        }
    }

    /** A driver that never checks the version shows which it wants by how it sets up its queue. */
    private boolean speaks(VirtioVersion wanted) {
        if (wanted != version) {
            notice("the guest's driver is for the other virtio version: " + version.advice());
        }
        return wanted == version;
    }

    private void placeLegacyQueue(long page) {
        pageNumber = page;
        if (page == 0) {
            queue = new Virtqueue(ram);
        } else {
            queue.layOut(page * pageSize, alignment);
            queue.ready = true;
        }
    }

    private void setStatus(int value) {
        if (value == 0) {
            reset();
            return;
        }
        boolean refused = version == VirtioVersion.MODERN && (driverFeatures & ~features()) != 0;
        status = (value & ~(refused ? FEATURES_OK : 0)) | (status & DEVICE_NEEDS_RESET);
        if (notifiedEarly && (status & DRIVER_OK) != 0) {
            notifiedEarly = false;
            serve(0);
        }
    }

    private void reset() {
        queue = new Virtqueue(ram);
        status = 0;
        notifiedEarly = false;
        deviceFeaturesSelector = 0;
        driverFeaturesSelector = 0;
        driverFeatures = 0;
        queueSelector = 0;
        pageNumber = 0;
        setInterruptStatus(0);
    }

    private void serve(long queueIndex) {
        if (queueIndex != 0 || !queue.ready || (status & DEVICE_NEEDS_RESET) != 0) {
            return;
        }
        if (version == VirtioVersion.MODERN && (status & DRIVER_OK) == 0) {
            notice("the virtio disk got a request, which waits until the driver sets DRIVER_OK");
            notifiedEarly = true;
            return;
        }
        try {
            for (int waiting = queue.waiting(); waiting > 0; waiting--) {
                queue.take();
                queue.giveBack(block.serve(queue.readable, queue.writable, driverFeatures));
                if (queue.wantsInterrupt()) {
                    setInterruptStatus(interruptStatus | USED_BUFFER);
                }
            }
        } catch (MalformedQueueException e) {
            notice("the virtio disk needs a reset: " + e.getMessage());
            status |= DEVICE_NEEDS_RESET;
            setInterruptStatus(interruptStatus | CONFIG_CHANGE);
        }
    }

    /** A driver that retries would otherwise fill the screen. */
    private void notice(String text) {
        if (!text.equals(latestNotice)) {
            latestNotice = text;
            notices.accept(text);
        }
    }

    private void setInterruptStatus(int value) {
        interruptStatus = value;
        interrupt.set(value != 0);
    }

    private static long withWord(long old, boolean high, long word) {
        return high ? (old & WORD) | (word << Integer.SIZE) : (old & ~WORD) | word;
    }
}
