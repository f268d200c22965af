package dakotaraptor.os.drivers;

import dakotaraptor.easyfs.BlockDevice;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.vm.board.Hardware;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * The virtio disk, through the legacy MMIO interface as in the book. One request is under way at a time, so the same
 * chain of three descriptors (header, data, status) serves them all. The device answers before the notification
 * returns, so the driver needs no interrupt.
 */
public final class VirtioBlock implements BlockDevice {
    private static final long BASE = 0x1000_1000L;
    private static final int MAGIC = 0x00;
    private static final int VERSION = 0x04;
    private static final int DEVICE_ID = 0x08;
    private static final int DEVICE_FEATURES = 0x10;
    private static final int DRIVER_FEATURES = 0x20;
    private static final int GUEST_PAGE_SIZE = 0x28;
    private static final int QUEUE_SELECT = 0x30;
    private static final int QUEUE_SIZE = 0x38;
    private static final int QUEUE_ALIGN = 0x3c;
    private static final int QUEUE_PFN = 0x40;
    private static final int QUEUE_NOTIFY = 0x50;
    private static final int STATUS = 0x70;
    private static final int CAPACITY = 0x100;

    private static final int VIRT = 0x7472_6976;
    private static final int LEGACY = 1;
    private static final int BLOCK_DEVICE = 2;
    private static final int ACKNOWLEDGE = 1;
    private static final int DRIVER = 2;
    private static final int DRIVER_OK = 4;
    private static final int CAN_FLUSH = 1 << 9;
    private static final int NEXT = 1;
    private static final int DEVICE_WRITES = 2;
    private static final int NO_INTERRUPT = 1;
    private static final int READ_REQUEST = 0;
    private static final int WRITE_REQUEST = 1;
    private static final int FLUSH_REQUEST = 4;
    private static final int SUCCESS = 0;

    // Three pages: the descriptors and the available ring, the used ring, and the request.
    private static final int ENTRIES = 4;
    private static final int DESCRIPTOR_SIZE = 16;
    private static final int HEADER_SIZE = 16;
    private static final int RING_INDEX = 2;
    private static final long DESCRIPTORS = KernelImage.DMA;
    private static final long AVAILABLE = DESCRIPTORS + ENTRIES * DESCRIPTOR_SIZE;
    private static final long USED = DESCRIPTORS + Layout.PAGE_SIZE;
    private static final long HEADER = USED + Layout.PAGE_SIZE;
    private static final long DATA = HEADER + HEADER_SIZE;
    private static final long RESULT = DATA + BLOCK_SIZE;

    private final Hardware hardware;
    private final long features;
    private int requests;
    private boolean unflushed;

    public VirtioBlock(Hardware hardware) throws Failure {
        this.hardware = hardware;
        if (read(MAGIC) != VIRT || read(VERSION) != LEGACY || read(DEVICE_ID) != BLOCK_DEVICE) {
            throw new Failure("the machine has no legacy virtio disk");
        }
        // Zeroing also fills the available ring: every request's chain starts at descriptor 0.
        hardware.zero(DESCRIPTORS, 2 * Layout.PAGE_SIZE);
        hardware.store(AVAILABLE, 2, NO_INTERRUPT);
        describe(2, RESULT, 1, DEVICE_WRITES, 0);

        write(STATUS, 0);
        write(STATUS, ACKNOWLEDGE | DRIVER);
        // A driver that will not ask for flushes makes the device flush after every write.
        features = read(DEVICE_FEATURES) & CAN_FLUSH;
        write(DRIVER_FEATURES, features);
        write(GUEST_PAGE_SIZE, Layout.PAGE_SIZE);
        write(QUEUE_SELECT, 0);
        write(QUEUE_SIZE, ENTRIES);
        write(QUEUE_ALIGN, Layout.PAGE_SIZE);
        write(QUEUE_PFN, DESCRIPTORS >>> Layout.PAGE_SHIFT);
        write(STATUS, ACKNOWLEDGE | DRIVER | DRIVER_OK);
    }

    /** The size of the disk. */
    public long blocks() {
        return read(CAPACITY) | read(CAPACITY + 4) << 32;
    }

    @Override
    public void readBlock(int blockId, byte[] into) {
        request(READ_REQUEST, blockId);
        hardware.readBytes(DATA, into, 0, BLOCK_SIZE);
    }

    @Override
    public void writeBlock(int blockId, byte[] from) {
        hardware.writeBytes(DATA, from, 0, BLOCK_SIZE);
        request(WRITE_REQUEST, blockId);
        unflushed = features == CAN_FLUSH;
    }

    @Override
    public void sync() {
        if (unflushed) {
            unflushed = false;
            request(FLUSH_REQUEST, 0);
        }
    }

    private void request(int type, int blockId) {
        hardware.storeWord(HEADER, type);
        hardware.storeWord(HEADER + Long.BYTES, blockId);
        describe(0, HEADER, HEADER_SIZE, NEXT, type == FLUSH_REQUEST ? 2 : 1);
        describe(1, DATA, BLOCK_SIZE, type == READ_REQUEST ? NEXT | DEVICE_WRITES : NEXT, 2);
        requests = (requests + 1) & 0xffff;
        hardware.store(AVAILABLE + RING_INDEX, 2, requests);
        write(QUEUE_NOTIFY, 0);
        if (hardware.load(USED + RING_INDEX, 2) != requests || hardware.load(RESULT, 1) != SUCCESS) {
            String verb = type == READ_REQUEST ? "read" : "write";
            String message = type == FLUSH_REQUEST ? "cannot flush" : "cannot " + verb + " block " + blockId;
            throw new UncheckedIOException(message, new IOException(message));
        }
    }

    private void describe(int index, long address, int length, int flags, int next) {
        long descriptor = DESCRIPTORS + (long) index * DESCRIPTOR_SIZE;
        hardware.storeWord(descriptor, address);
        hardware.store(descriptor + 8, 4, length);
        hardware.store(descriptor + 12, 2, flags);
        hardware.store(descriptor + 14, 2, next);
    }

    private long read(int register) {
        return hardware.load(BASE + register, 4);
    }

    private void write(int register, long value) {
        hardware.store(BASE + register, 4, value);
    }
}
