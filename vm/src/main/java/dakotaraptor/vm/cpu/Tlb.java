package dakotaraptor.vm.cpu;

import dakotaraptor.vm.memory.Ram;

/**
 * The translations of one address space as one privilege sees it: a direct-mapped table of 4 KiB pages of RAM. It
 * starts small and grows when pages keep evicting each other, and emptying it costs only as much as was put in.
 *
 * <p>An entry is {@link #ENTRY_WORDS} words: a tag for each kind of access that may go straight to RAM, and the {@link
 * #ADDEND} that turns a virtual address into an offset in RAM. A tag is the page's last address, so zero matches
 * nothing. An access is indexed by its first byte and compared by its last, so one that leaves its page always misses.
 */
public final class Tlb {
    public static final int LOAD_TAG = 0;
    public static final int STORE_TAG = 1;
    public static final int FETCH_TAG = 2;
    public static final int ADDEND = 3;
    public static final int ENTRY_WORDS = 4;

    static final int MIN_ENTRIES = 64;
    private static final int MAX_ENTRIES = 1 << 16;
    private static final int GROWTH = 4;
    private static final int INDEX_SHIFT = Ram.PAGE_SHIFT - 2;

    long[] words = new long[MIN_ENTRIES * ENTRY_WORDS];

    /** The {@code satp} that the entries come from. */
    long satp;

    /** A number that no other table has had, or 0 once an entry for fetches has gone. {@link TlbSet} renews it. */
    long stamp;

    /** Bookkeeping of {@link TlbSet}. */
    long codeEpoch;

    boolean listed;
    int idleFlushes;

    /** The indexes filled since the last flush, each once. */
    private int[] used = new int[MIN_ENTRIES];

    private boolean[] isUsed = new boolean[MIN_ENTRIES];
    private int usedCount;
    private int evictions;

    /** The addresses, inclusive, outside which no entry came from a superpage. */
    private long superpagesStart = Long.MAX_VALUE;

    private long superpagesEnd = Long.MIN_VALUE;

    Tlb() {}

    /** Where the entry for {@code address} starts in {@code words}. */
    public static int index(long[] words, long address) {
        return (int) (address >>> INDEX_SHIFT) & (words.length - ENTRY_WORDS);
    }

    /** The tag that allows {@code size} bytes at {@code address}. */
    public static long tag(long address, int size) {
        return (address + size - 1) | (Ram.PAGE_SIZE - 1);
    }

    int capacity() {
        return used.length;
    }

    boolean isCrowded() {
        return evictions > capacity() / GROWTH && capacity() < MAX_ENTRIES;
    }

    void grow() {
        long[] old = words;
        int[] oldUsed = used;
        int oldCount = usedCount;
        int entries = capacity() * GROWTH;
        words = new long[entries * ENTRY_WORDS];
        used = new int[entries];
        isUsed = new boolean[entries];
        usedCount = 0;
        evictions = 0;
        for (int i = 0; i < oldCount; i++) {
            long tag = anyTag(old, oldUsed[i]);
            if (tag != 0) {
                System.arraycopy(old, oldUsed[i], words, claim(tag), ENTRY_WORDS);
            }
        }
    }

    /** Maps the 4 KiB around {@code address}, part of a page of {@code pageSize}, for a set of {@link Permission}s. */
    void put(long address, long offsetInRam, int permissions, long pageSize) {
        long tag = tag(address, 1);
        int index = claim(address);
        long evicted = anyTag(words, index);
        if (evicted != 0 && evicted != tag) {
            evictions++;
        }
        erase(index);
        words[index + LOAD_TAG] = Permission.READ.isIn(permissions) ? tag : 0;
        words[index + STORE_TAG] = Permission.WRITE.isIn(permissions) ? tag : 0;
        words[index + FETCH_TAG] = Permission.EXECUTE.isIn(permissions) ? tag : 0;
        words[index + ADDEND] = offsetInRam - address;
        if (pageSize > Ram.PAGE_SIZE) {
            superpagesStart = Math.min(superpagesStart, address & -pageSize);
            superpagesEnd = Math.max(superpagesEnd, address | (pageSize - 1));
        }
    }

    void flush() {
        for (int i = 0; i < usedCount; i++) {
            erase(used[i]);
            isUsed[used[i] / ENTRY_WORDS] = false;
        }
        usedCount = 0;
        evictions /= 2;
        superpagesStart = Long.MAX_VALUE;
        superpagesEnd = Long.MIN_VALUE;
    }

    /** Forgets the page that holds {@code address}. A superpage's pieces could be anywhere, so then everything goes. */
    void flush(long address) {
        if (address >= superpagesStart && address <= superpagesEnd) {
            flush();
        } else if (anyTag(words, index(words, address)) == tag(address, 1)) {
            erase(index(words, address));
        }
    }

    /** Sends stores the slow way again for the frames that have become code. */
    void protectCode(Ram ram) {
        for (int i = 0; i < usedCount; i++) {
            int index = used[i];
            long tag = words[index + STORE_TAG];
            if (tag != 0 && !ram.allowDirectWrites((int) ((tag + words[index + ADDEND]) >>> Ram.PAGE_SHIFT))) {
                words[index + STORE_TAG] = 0;
            }
        }
    }

    private int claim(long address) {
        int index = index(words, address);
        if (!isUsed[index / ENTRY_WORDS]) {
            isUsed[index / ENTRY_WORDS] = true;
            used[usedCount++] = index;
        }
        return index;
    }

    private void erase(int index) {
        if (words[index + FETCH_TAG] != 0) {
            stamp = 0;
        }
        words[index + LOAD_TAG] = 0;
        words[index + STORE_TAG] = 0;
        words[index + FETCH_TAG] = 0;
    }

    private static long anyTag(long[] words, int index) {
        return words[index + LOAD_TAG] | words[index + STORE_TAG] | words[index + FETCH_TAG];
    }
}
