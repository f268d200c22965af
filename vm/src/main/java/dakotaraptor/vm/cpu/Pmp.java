package dakotaraptor.vm.cpu;

/** Physical memory protection: 16 entries with a grain of four bytes. The CSRs of the other 48 read as zero. */
final class Pmp {
    private static final int ENTRIES = 16;
    private static final int ENTRIES_PER_CSR = 8;
    private static final long ADDRESS_MASK = (1L << 54) - 1;
    private static final int MODE = 3 << 3;
    private static final int TOP_OF_RANGE = 1 << 3;
    private static final int FOUR_BYTES = 2 << 3;
    private static final int POWER_OF_TWO = 3 << 3;
    private static final int LOCKED = 1 << 7;

    private final int[] configs = new int[ENTRIES];
    private final long[] addresses = new long[ENTRIES];

    /** The range of each entry, which is empty if the entry is off. */
    private final long[] starts = new long[ENTRIES];

    private final long[] ends = new long[ENTRIES];

    /** The set of {@link Permission}s that hold for all of a range. The first entry to touch the range decides. */
    int permissions(long address, int size, Privilege privilege) {
        for (int i = 0; i < ENTRIES; i++) {
            if (address < ends[i] && address + size > starts[i]) {
                if (address < starts[i] || address + size > ends[i]) {
                    return 0;
                }
                return privilege == Privilege.MACHINE && !isLocked(i) ? Permission.ALL : configs[i] & Permission.ALL;
            }
        }
        return privilege == Privilege.MACHINE ? Permission.ALL : 0;
    }

    /** Reads {@code pmpcfg<number>}, for an even number. */
    long config(int number) {
        long value = 0;
        for (int i = 0, entry = number / 2 * ENTRIES_PER_CSR; i < ENTRIES_PER_CSR && entry < ENTRIES; i++, entry++) {
            value |= (long) configs[entry] << (i * Byte.SIZE);
        }
        return value;
    }

    void setConfig(int number, long value) {
        for (int i = 0, entry = number / 2 * ENTRIES_PER_CSR; i < ENTRIES_PER_CSR && entry < ENTRIES; i++, entry++) {
            int config = (int) (value >>> (i * Byte.SIZE)) & (LOCKED | MODE | Permission.ALL);
            if (!isLocked(entry)) {
                configs[entry] = Permission.READ.isIn(config) ? config : config & ~Permission.WRITE.bit;
            }
        }
        computeRanges();
    }

    long address(int entry) {
        return entry < ENTRIES ? addresses[entry] : 0;
    }

    void setAddress(int entry, long value) {
        int above = entry + 1;
        boolean boundsLockedRange = above < ENTRIES && isLocked(above) && (configs[above] & MODE) == TOP_OF_RANGE;
        if (entry < ENTRIES && !isLocked(entry) && !boundsLockedRange) {
            addresses[entry] = value & ADDRESS_MASK;
            computeRanges();
        }
    }

    private boolean isLocked(int entry) {
        return (configs[entry] & LOCKED) != 0;
    }

    private void computeRanges() {
        for (int i = 0; i < ENTRIES; i++) {
            long first = addresses[i];
            long limit = first;
            switch (configs[i] & MODE) {
                case TOP_OF_RANGE -> first = i == 0 ? 0 : addresses[i - 1];
                case FOUR_BYTES -> limit++;
                case POWER_OF_TWO -> {
                    long sizeBits = first ^ (first + 1);
                    first &= ~sizeBits;
                    limit = first + sizeBits + 1;
                }
                default -> {}
            }
            starts[i] = first < limit ? first << 2 : 0;
            ends[i] = first < limit ? limit << 2 : 0;
        }
    }
}
