package dakotaraptor.vm.firmware;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Harts;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Software that we did not write, ready to be loaded as QEMU would load it: each hart starts with its ID in {@code a0}
 * and the address of the device tree in {@code a1}.
 */
public final class Guest {
    /** The contents of a file, ELF or raw, and the name by which errors call it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
    public record File(String name, byte[] bytes) {}

    private static final long MEGAPAGE_SIZE = 2 << 20;
    private static final long HIGHEST_INITRD_OFFSET = 128 << 20;
    private static final int MAX_COMMAND_LINE = 4095;

    /** Many kernels cannot map a device tree any higher. */
    private static final long DEVICE_TREE_CEILING = 0xc000_0000L;

    // OpenSBI's fw_dynamic is told where the kernel is by a structure at a2.
    private static final long HANDOVER_MAGIC = 0x4942_534f;
    private static final long HANDOVER_VERSION = 2;
    private static final long HANDOVER_TO_SUPERVISOR = 1;
    private static final int HANDOVER_SIZE = 6 * Long.BYTES;

    /** In the order in which they run. */
    private final List<BootImage> images;

    private final boolean usesBuiltInSbi;

    private final String commandLine;
    private final @Nullable File initrd;

    private Guest(List<BootImage> images, boolean usesBuiltInSbi) {
        this(images, usesBuiltInSbi, "", null);
    }

    private Guest(List<BootImage> images, boolean usesBuiltInSbi, String commandLine, @Nullable File initrd) {
        this.images = images;
        this.usesBuiltInSbi = usesBuiltInSbi;
        this.commandLine = commandLine;
        this.initrd = initrd;
    }

    /**
     * A kernel for supervisor mode, on the built-in SBI. One that is linked to start at the very beginning of RAM, as
     * xv6 is, leaves no room for firmware and so must be its own: it starts in machine mode.
     */
    public static Guest kernel(File kernel) throws BootException {
        BootImage image = BootImage.of(kernel, MemoryMap.SUPERVISOR_ENTRY);
        return new Guest(List.of(image), !image.overlaps(Ram.BASE, 1));
    }

    /** Code that starts in machine mode and has the board to itself. */
    public static Guest firmware(File firmware) throws BootException {
        return new Guest(List.of(BootImage.of(firmware, Ram.BASE)), false);
    }

    /** Firmware, and the kernel that it will start. */
    public static Guest firmware(File firmware, File kernel) throws BootException {
        BootImage first = BootImage.of(firmware, Ram.BASE);
        BootImage second = BootImage.of(kernel, MemoryMap.SUPERVISOR_ENTRY);
        if (second.overlaps(first)) {
            throw new BootException(kernel.name(), "loads at the same addresses as " + firmware.name());
        }
        return new Guest(List.of(first, second), false);
    }

    /** The same guest with a command line for its kernel, in the device tree's {@code bootargs}. */
    public Guest withCommandLine(String text) throws BootException {
        if (text.getBytes(StandardCharsets.UTF_8).length > MAX_COMMAND_LINE) {
            throw new BootException("the kernel's command line", "longer than " + MAX_COMMAND_LINE + " bytes");
        }
        return new Guest(images, usesBuiltInSbi, text, initrd);
    }

    /** The same guest with an initial RAM disk, whose place the device tree gives. */
    public Guest withInitrd(File file) {
        return new Guest(images, usesBuiltInSbi, commandLine, file);
    }

    public boolean usesBuiltInSbi() {
        return usesBuiltInSbi;
    }

    /** The physical address of a symbol of the image that runs last, or failing that of the firmware. */
    public OptionalLong address(String symbol) {
        OptionalLong address = last().address(symbol);
        return address.isPresent() ? address : images.get(0).address(symbol);
    }

    /** Fails as {@link #load} would for lack of memory, before anything has been built. */
    public void checkFits(long ramSize) throws BootException {
        layOut(ramSize);
    }

    /** Fills RAM and points the hart at the first instruction. Its privilege is the caller's to set. */
    public void load(Ram ram, Hart hart) throws BootException {
        load(ram, Harts.of(hart, ram));
    }

    /** The same for several harts. */
    public void load(Ram ram, Harts harts) throws BootException {
        List<BootImage> all = layOut(ram.size());
        for (BootImage image : all) {
            image.load(ram);
        }
        long initrdStart = initrd == null ? 0 : all.get(images.size()).entry();
        long initrdEnd = initrd == null ? 0 : initrdStart + initrd.bytes().length;
        byte[] tree =
                DeviceTree.of(ram.size(), harts.count(), new DeviceTree.Chosen(commandLine, initrdStart, initrdEnd));
        int treeSpace = (tree.length + Long.BYTES - 1) & -Long.BYTES;
        long treeAddress = findRoom(ram, all, treeSpace + HANDOVER_SIZE);
        ram.write(treeAddress, tree, 0, tree.length);
        if (!usesBuiltInSbi) {
            writeHandover(ram, treeAddress + treeSpace);
        }
        for (int id = harts.count() - 1; id >= 0; id--) {
            harts.select(id);
            Hart hart = harts.hart();
            hart.setRegister(Reg.A0, id);
            hart.setRegister(Reg.A1, treeAddress);
            hart.setRegister(Reg.A2, usesBuiltInSbi ? 0 : treeAddress + treeSpace);
            hart.setPc(images.get(0).entry());
        }
    }

    /** The images and then the initrd, if they fit. */
    private List<BootImage> layOut(long ramSize) throws BootException {
        List<BootImage> all = new ArrayList<>(images);
        if (initrd != null) {
            all.add(BootImage.raw(initrd, initrdAddress(ramSize, initrd.bytes().length)));
        }
        for (BootImage image : all) {
            image.checkFits(ramSize);
        }
        return all;
    }

    /** Halfway into RAM as in QEMU, which leaves a kernel room to unpack itself, or lower if it only fits there. */
    private long initrdAddress(long ramSize, long size) {
        long usual = last().entry() + Math.min(ramSize / 2, HIGHEST_INITRD_OFFSET);
        long highest = Math.min(Ram.BASE + ramSize, DEVICE_TREE_CEILING) - MEGAPAGE_SIZE - size;
        long lowest = Math.max(images.get(0).end(), last().end()) + MEGAPAGE_SIZE - 1 & -MEGAPAGE_SIZE;
        return Math.max(lowest, Math.min(usual, highest) & -Ram.PAGE_SIZE);
    }

    private void writeHandover(Ram ram, long address) {
        long kernel = images.size() > 1 ? last().entry() : MemoryMap.SUPERVISOR_ENTRY;
        long[] fields = {HANDOVER_MAGIC, HANDOVER_VERSION, kernel, HANDOVER_TO_SUPERVISOR};
        for (int i = 0; i < fields.length; i++) {
            ram.storeWord(address + (long) i * Long.BYTES, fields[i]);
        }
    }

    /** The start of the last megapage, as in QEMU, or in a small RAM the last page. */
    private long findRoom(Ram ram, List<BootImage> taken, int size) throws BootException {
        long highest = Math.min(Ram.BASE + ram.size(), DEVICE_TREE_CEILING) - size;
        for (long alignment : new long[] {MEGAPAGE_SIZE, Ram.PAGE_SIZE}) {
            long address = highest & -alignment;
            boolean free = address > Ram.BASE;
            for (BootImage image : taken) {
                free &= !image.overlaps(address, size);
            }
            if (free) {
                return address;
            }
        }
        throw new BootException(
                taken.get(taken.size() - 1).name(), "leaves no room for the device tree; give it more with --memory");
    }

    private BootImage last() {
        return images.get(images.size() - 1);
    }
}
