package dakotaraptor.vm.debug;

/** One of the guest's flows of control, as gdb sees it. A thread is the same object for as long as it lives. */
public interface GuestThread {
    /** Positive, and never used for another thread. */
    int id();

    String name();

    /** A few words for {@code info threads}. */
    String state();

    /** Reads a register that {@linkplain Registers#exists exists}, by gdb's number. */
    long register(int number);

    /** Writes such a register, and returns false if that cannot be done in the thread's present state. */
    boolean setRegister(int number, long value);

    /** The physical address for one of the thread's virtual addresses, or -1. */
    long translate(long address);

    /** The byte at an address that has no frame until it is first touched, or -1. */
    default int untouchedByte(long address) {
        return -1;
    }

    /** Gives such an address its frame, since gdb is about to write there. */
    default void touch(long address) {}
}
