package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.memory.Bus;
import dakotaraptor.vm.memory.Ram;
import org.jspecify.annotations.Nullable;

/**
 * Loads, stores and fetches by virtual address. A hit in the {@link Tlb} goes straight to RAM. Anything else walks the
 * page table, asks PMP, and reaches RAM or a device, or throws a {@link Fault} having changed nothing.
 */
final class Mmu {
    private static final long UNMAPPED = -1;
    private static final long FORBIDDEN = -2;

    long misses;

    @Nullable
    UserWatch userWatch;

    private final Core core;
    private final Ram ram;
    private final long[] words;
    private final Bus bus;

    // What the latest walk found: the leaf entry, its address, and the size of its page.
    private long leaf;
    private long leafAddress;
    private long pageSize;

    Mmu(Core core, Ram ram, Bus bus) {
        this.core = core;
        this.ram = ram;
        this.bus = bus;
        words = ram.words();
    }

    /** Loads {@code size} bytes, zero-extended. */
    long load(long address, int size) {
        long[] tlb = core.dataTlb;
        int entry = Tlb.index(tlb, address);
        return tlb[entry + Tlb.LOAD_TAG] == Tlb.tag(address, size)
                ? Ram.get(words, address + tlb[entry + Tlb.ADDEND], size)
                : loadSlowly(address, size, Permission.READ);
    }

    void store(long address, int size, long value) {
        long[] tlb = core.dataTlb;
        int entry = Tlb.index(tlb, address);
        if (tlb[entry + Tlb.STORE_TAG] == Tlb.tag(address, size)) {
            Ram.put(words, address + tlb[entry + Tlb.ADDEND], size, value);
        } else {
            storeSlowly(address, size, value);
        }
    }

    /** The load of an AMO, which faults as a store does. What may be written may always be read. */
    long loadForUpdate(long address, int size) {
        long[] tlb = core.dataTlb;
        return tlb[Tlb.index(tlb, address) + Tlb.STORE_TAG] == Tlb.tag(address, size)
                ? load(address, size)
                : loadSlowly(address, size, Permission.WRITE);
    }

    /** Faults as an aligned store would, and stores nothing. */
    void checkStore(long address, int size) {
        long[] tlb = core.dataTlb;
        if (tlb[Tlb.index(tlb, address) + Tlb.STORE_TAG] != Tlb.tag(address, size)) {
            translate(address, size, Permission.WRITE);
        }
    }

    /** The bits of the instruction at {@code pc}, whose halves may lie in different pages. */
    int fetch(long pc) {
        int low = (int) ram.load(translateFetch(pc), 2);
        return Decoder.length(low) == 2 ? low : low | (int) ram.load(translateFetch(pc + 2), 2) << Short.SIZE;
    }

    /** The physical address, always in RAM, of the two bytes of code at {@code pc}. */
    long translateFetch(long pc) {
        long offset = core.jumps.offsetInRam(pc);
        return offset >= 0 ? Ram.BASE + offset : translate(pc, 2, Permission.EXECUTE);
    }

    /** Where {@code address} leads for the running code, whatever the permissions, or -1. It has no side effect. */
    long peek(long address) {
        return peek(address, core.privilege);
    }

    long peek(long address, Privilege privilege) {
        return isPaged(privilege) ? Math.max(walk(address), UNMAPPED) : address;
    }

    /** Returns the {@code result} of an instruction, which depends on when it ran. */
    long timeDependent(long result) {
        UserWatch watch = watch();
        if (watch != null) {
            watch.sensesTime();
        }
        return result;
    }

    private long loadSlowly(long address, int size, Permission wanted) {
        int head = bytesInFirstPage(address, size);
        long first = translate(address, head, wanted);
        if (head == size) {
            return loadPhysical(first, size);
        }
        long second = translate(address + head, size - head, wanted);
        return loadPhysical(first, head) | loadPhysical(second, size - head) << (head * Byte.SIZE);
    }

    private void storeSlowly(long address, int size, long value) {
        int head = bytesInFirstPage(address, size);
        long first = translate(address, head, Permission.WRITE);
        if (head < size) {
            long second = translate(address + head, size - head, Permission.WRITE);
            storePhysical(second, size - head, value >>> (head * Byte.SIZE));
        }
        storePhysical(first, head, value);
    }

    private static int bytesInFirstPage(long address, int size) {
        return Math.min(size, Ram.PAGE_SIZE - ((int) address & (Ram.PAGE_SIZE - 1)));
    }

    private long loadPhysical(long address, int size) {
        tellWatch(address, size, false, 0);
        return ram.contains(address, size) ? ram.load(address, size) : bus.load(address, size);
    }

    private void storePhysical(long address, int size, long value) {
        tellWatch(address, size, true, value);
        if (ram.contains(address, size)) {
            ram.store(address, size, value);
        } else {
            bus.store(address, size, value);
        }
    }

    /** Who is to hear of what the running code does, if anyone. */
    private @Nullable UserWatch watch() {
        return core.privilege == Privilege.USER ? userWatch : null;
    }

    private void tellWatch(long address, int size, boolean stores, long value) {
        UserWatch watch = watch();
        if (watch != null && ram.contains(address, size)) {
            boolean changes = stores && (ram.load(address, size) ^ value) << (Long.SIZE - size * Byte.SIZE) != 0;
            for (long word = address & -Long.BYTES; word < address + size; word += Long.BYTES) {
                watch.accesses(word, changes);
            }
        }
    }

    /** Translates an access within one page, and leaves the page in the TLB if it is RAM and not watched data. */
    private long translate(long address, int size, Permission wanted) {
        misses++;
        Privilege privilege = wanted == Permission.EXECUTE ? core.privilege : core.csrs.dataPrivilege();
        boolean paged = isPaged(privilege);
        long physical = address;
        int permissions = Permission.ALL;
        if (paged) {
            physical = walk(address);
            permissions = physical < 0 ? 0 : leafPermissions(privilege);
            if (!wanted.isIn(permissions)) {
                throw core.fault.of(physical == FORBIDDEN ? wanted.accessFault : wanted.pageFault, address);
            }
        }
        boolean inRam = ram.contains(physical, size);
        boolean exists =
                inRam || (wanted != Permission.EXECUTE && isAligned(physical, size) && bus.accepts(physical, size));
        Pmp pmp = core.csrs.pmp;
        int inWholePage = pmp.permissions(physical & -Ram.PAGE_SIZE, Ram.PAGE_SIZE, privilege);
        if (!exists || !(wanted.isIn(inWholePage) || wanted.isIn(pmp.permissions(physical, size, privilege)))) {
            throw core.fault.of(wanted.accessFault, address);
        }
        if (paged) {
            markUsed(address, wanted);
        }
        UserWatch watch = watch();
        if (watch != null && wanted == Permission.EXECUTE) {
            watch.executes(physical & -Ram.PAGE_SIZE);
            permissions &= Permission.EXECUTE.bit;
        }
        if (inRam && (watch == null || wanted == Permission.EXECUTE)) {
            long offset = physical - Ram.BASE;
            permissions &= inWholePage;
            if ((paged && (leaf & Sv39.DIRTY) == 0)
                    || (Permission.WRITE.isIn(permissions)
                            && !ram.allowDirectWrites((int) (offset >> Ram.PAGE_SHIFT)))) {
                permissions &= ~Permission.WRITE.bit;
            }
            core.tlbs.put(wanted, address, offset, permissions, paged ? pageSize : Ram.PAGE_SIZE);
        }
        return physical;
    }

    /** Devices take only whole registers. */
    private static boolean isAligned(long address, int size) {
        return Integer.bitCount(size) == 1 && (address & (size - 1)) == 0;
    }

    private boolean isPaged(Privilege privilege) {
        return privilege != Privilege.MACHINE && Sv39.isOn(core.csrs.satp);
    }

    /** The physical address, {@link #UNMAPPED}, or {@link #FORBIDDEN} if a table could not be read. */
    private long walk(long address) {
        if (!Sv39.isCanonical(address)) {
            return UNMAPPED;
        }
        long table = Sv39.root(core.csrs.satp);
        for (int level = Sv39.LEVELS - 1; ; level--) {
            long entryAddress = Sv39.entryAddress(table, address, level);
            if (!ram.contains(entryAddress, Long.BYTES) || !walkerMay(Permission.READ, entryAddress)) {
                return FORBIDDEN;
            }
            long entry = ram.loadWord(entryAddress);
            if (!Sv39.isWellFormed(entry, level)) {
                return UNMAPPED;
            } else if (Sv39.permissions(entry) != 0) {
                leaf = entry;
                leafAddress = entryAddress;
                pageSize = Sv39.pageSize(level);
                return Sv39.target(entry) | (address & (pageSize - 1));
            }
            table = Sv39.target(entry);
        }
    }

    private boolean walkerMay(Permission permission, long entryAddress) {
        return permission.isIn(core.csrs.pmp.permissions(entryAddress, Long.BYTES, Privilege.SUPERVISOR));
    }

    private int leafPermissions(Privilege privilege) {
        long status = core.csrs.status;
        int permissions = Sv39.permissions(leaf);
        if ((status & Status.MXR) != 0 && Permission.EXECUTE.isIn(permissions)) {
            permissions |= Permission.READ.bit;
        }
        if (((leaf & Sv39.USER) != 0) == (privilege == Privilege.USER)) {
            return permissions;
        }
        boolean reachesUserData = privilege == Privilege.SUPERVISOR && (status & Status.SUM) != 0;
        return reachesUserData ? permissions & ~Permission.EXECUTE.bit : 0;
    }

    /** Sets the leaf's A bit, and its D bit for a write. Every check has passed by now. */
    private void markUsed(long address, Permission wanted) {
        long marks = wanted == Permission.WRITE ? Sv39.ACCESSED | Sv39.DIRTY : Sv39.ACCESSED;
        if ((leaf & marks) != marks) {
            if (!walkerMay(Permission.WRITE, leafAddress)) {
                throw core.fault.of(wanted.accessFault, address);
            }
            leaf |= marks;
            ram.storeWord(leafAddress, leaf);
        }
    }
}
