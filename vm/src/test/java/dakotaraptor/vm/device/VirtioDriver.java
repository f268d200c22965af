package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.List;

/** A block device and a driver for it, with its queue of 16 at fixed addresses. */
final class VirtioDriver {
    static final int NEXT = 1;
    static final int WRITE = 2;
    static final int INDIRECT = 4;

    static final long TABLE = Ram.BASE;
    static final long AVAILABLE = TABLE + 16 * 16;
    static final long USED = Ram.BASE + 0x1000;
    static final long HEADER = Ram.BASE + 0x2000;
    static final long STATUS = Ram.BASE + 0x2100;
    static final long DATA = Ram.BASE + 0x3000;

    final Ram ram = new Ram(1 << 20);
    final Wire wire = new Wire();
    final List<String> notices = new ArrayList<>();
    final VirtioMmio device;

    VirtioDriver(VirtioVersion version, Disk disk) {
        device = new VirtioMmio(version, ram, disk, wire, notices::add);
        start(version);
    }

    /** The legacy steps are those of the book's driver, which writes each status bit on its own. */
    void start(VirtioVersion version) {
        ram.zero(Ram.BASE, 0x2000);
        write(0x70, 0, 0x70, 1, 0x70, 2, 0x20, 0, 0x70, 8, 0x30, 0, 0x38, 16);
        if (version == VirtioVersion.LEGACY) {
            write(0x28, 4096, 0x3c, 4096, 0x40, TABLE >> 12, 0x70, 4);
        } else {
            write(0x80, TABLE, 0x84, 0, 0x90, AVAILABLE, 0x94, 0, 0xa0, USED, 0xa4, 0, 0x44, 1, 0x70, 15);
        }
    }

    /** Takes pairs of a register and a value. */
    void write(long... pairs) {
        for (int i = 0; i < pairs.length; i += 2) {
            device.write(pairs[i], 4, pairs[i + 1]);
        }
    }

    long read(int register) {
        return device.read(register, 4);
    }

    /** The usual three descriptors, or two if there is no data. Returns the status. */
    long request(int type, long sector, int length) {
        header(type, sector);
        describe(TABLE, 0, HEADER, 16, NEXT, length == 0 ? 2 : 1);
        describe(TABLE, 1, DATA, length, type == 1 ? NEXT : NEXT | WRITE, 2);
        describe(TABLE, 2, STATUS, 1, WRITE, 0);
        return submit(0);
    }

    void header(int type, long sector) {
        ram.storeWord(HEADER, type);
        ram.storeWord(HEADER + 8, sector);
    }

    void describe(long table, int index, long address, long length, long flags, long next) {
        ram.storeWord(table + 16L * index, address);
        ram.storeWord(table + 16L * index + 8, length | flags << 32 | next << 48);
    }

    /** Returns the status byte, which is 0xff if the device did not write it. */
    long submit(int head) {
        long index = ram.load(AVAILABLE + 2, 2);
        ram.store(STATUS, 1, 0xff);
        ram.store(AVAILABLE + 4 + 2 * (index % 16), 2, head);
        ram.store(AVAILABLE + 2, 2, index + 1);
        write(0x50, 0);
        return ram.load(STATUS, 1);
    }
}
