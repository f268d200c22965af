package dakotaraptor.os.mm;

/**
 * Where things lie in an address space. Addresses are unsigned, so those at the top are negative {@code long}s.
 *
 * <pre>
 * a process                                  the kernel
 * TRAMPOLINE                                 TRAMPOLINE
 * trap context of thread 0, 1, ... down      kernel stack 0, a guard page, kernel stack 1, ... down
 * ...                                        ...
 * the heap, from HEAP_BASE up
 * ...
 * stack of thread 0, a guard page, ... up    the rest of RAM
 * a guard page                               the kernel's image
 * the program's segments
 * </pre>
 */
public final class Layout {
    public static final int PAGE_SHIFT = 12;
    public static final int PAGE_SIZE = 1 << PAGE_SHIFT;
    public static final int USER_STACK_SIZE = 2 * PAGE_SIZE;
    public static final int KERNEL_STACK_SIZE = 2 * PAGE_SIZE;
    public static final long TRAMPOLINE = -PAGE_SIZE;
    public static final long TRAP_CONTEXT_BASE = TRAMPOLINE - PAGE_SIZE;

    /** Far above any stack, and off a round number, so that heap and program do not share their TLB slots. */
    public static final long HEAP_BASE = 0x20_0088_0000L;

    /** The end of the lower half of Sv39, and of all that a program may touch. */
    public static final long USER_END = 1L << 38;

    private Layout() {}

    public static long floor(long address) {
        return address & -PAGE_SIZE;
    }

    public static long ceil(long address) {
        return floor(address + PAGE_SIZE - 1);
    }

    public static int pageOffset(long address) {
        return (int) address & (PAGE_SIZE - 1);
    }

    /** Whether {@code length} bytes from {@code address}, both as a program gave them, lie in the lower half. */
    public static boolean isUserRange(long address, long length) {
        return address >= 0 && length >= 0 && length <= USER_END - address;
    }
}
