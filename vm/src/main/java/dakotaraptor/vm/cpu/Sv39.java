package dakotaraptor.vm.cpu;

import dakotaraptor.vm.memory.Ram;

/** The layout of {@code satp}, of a virtual address and of a page-table entry. */
final class Sv39 {
    static final int LEVELS = 3;
    static final long VALID = 1;
    static final long USER = 1 << 4;
    static final long ACCESSED = 1 << 6;
    static final long DIRTY = 1 << 7;

    private static final int MODE_SHIFT = 60;
    private static final int MODE = 8;
    private static final int PPN_BITS = 44;
    private static final long PPN_MASK = (1L << PPN_BITS) - 1;
    private static final int ASID_MASK = 0xffff;
    private static final int PTE_PPN_SHIFT = 10;
    private static final int INDEX_BITS = 9;
    private static final int UNUSED_ADDRESS_BITS = Long.SIZE - 39;

    private Sv39() {}

    static boolean isOn(long satp) {
        return satp >>> MODE_SHIFT == MODE;
    }

    /** Whether {@code satp} asks for Sv39 or for no translation. */
    static boolean isSupported(long satp) {
        return isOn(satp) || satp >>> MODE_SHIFT == 0;
    }

    static int asid(long satp) {
        return asidIn(satp >>> PPN_BITS);
    }

    /** The ASID in the low bits of a register. */
    static int asidIn(long value) {
        return (int) value & ASID_MASK;
    }

    static long root(long satp) {
        return (satp & PPN_MASK) << Ram.PAGE_SHIFT;
    }

    static boolean isCanonical(long address) {
        return address << UNUSED_ADDRESS_BITS >> UNUSED_ADDRESS_BITS == address;
    }

    /** The size of a page whose entry is at {@code level}; the last level is 0. */
    static long pageSize(int level) {
        return (long) Ram.PAGE_SIZE << (level * INDEX_BITS);
    }

    /** Where the entry for {@code address} lies in a table at {@code level}. */
    static long entryAddress(long table, long address, int level) {
        return table + (address >>> (Ram.PAGE_SHIFT + level * INDEX_BITS) & ((1 << INDEX_BITS) - 1)) * Long.BYTES;
    }

    /** The page or the next table that an entry points to. */
    static long target(long entry) {
        return (entry >>> PTE_PPN_SHIFT & PPN_MASK) << Ram.PAGE_SHIFT;
    }

    /** An entry's set of {@link Permission}s, which is empty if it points to a table. */
    static int permissions(long entry) {
        return (int) (entry >> 1) & Permission.ALL;
    }

    /** Whether an entry at {@code level} is valid and uses no reserved encoding. */
    static boolean isWellFormed(long entry, int level) {
        int permissions = permissions(entry);
        if ((entry & VALID) == 0 || entry >>> (PTE_PPN_SHIFT + PPN_BITS) != 0) {
            return false;
        } else if (permissions == 0) {
            return level > 0 && (entry & (USER | ACCESSED | DIRTY)) == 0;
        }
        return (Permission.READ.isIn(permissions) || !Permission.WRITE.isIn(permissions))
                && (target(entry) & (pageSize(level) - 1)) == 0;
    }
}
