package dakotaraptor.vm.board;

import dakotaraptor.vm.cpu.Gate;
import dakotaraptor.vm.cpu.UserWatch;
import dakotaraptor.vm.memory.Ram;
import org.jspecify.annotations.Nullable;

/**
 * The machine as supervisor-mode code sees it, for a kernel whose functions are Java. Each method stands for an
 * instruction or a short loop of them, and is called from a {@link Gate}, or before the machine starts.
 *
 * <p>Addresses are physical. One that is not RAM, or not a device, is the kernel's own bug and throws.
 */
public interface Hardware {
    /** Where RAM begins. */
    long RAM_BASE = Ram.BASE;

    /** The size of RAM in bytes. */
    long ramSize();

    long register(int number);

    void setRegister(int number, long value);

    /** {@code csrr}. The floating-point CSRs are reachable whatever {@code sstatus.FS} says. */
    long csr(int number);

    /** {@code csrw}. */
    void setCsr(int number, long value);

    /** {@code sfence.vma zero, zero}. */
    void flushTlb();

    /** {@code sfence.vma zero, asid}. */
    void flushTlb(int asid);

    /** {@code sfence.vma address, asid}, for a virtual address. */
    void flushTlb(long address, int asid);

    /** Loads 1, 2, 4 or 8 bytes from RAM or a device register, zero-extended. */
    long load(long address, int size);

    /** Stores the low 1, 2, 4 or 8 bytes of {@code value} to RAM or a device register. */
    void store(long address, int size, long value);

    /** Loads a 64-bit word from RAM. */
    long loadWord(long address);

    /** Stores a 64-bit word to RAM. */
    void storeWord(long address, long value);

    void readBytes(long address, byte[] into, int offset, int length);

    void writeBytes(long address, byte[] from, int offset, int length);

    void copy(long from, long to, int length);

    void zero(long address, int length);

    /** {@code ecall} into the built-in firmware. Returns what it leaves in {@code a0}; no register changes. */
    long sbiCall(long extension, long function, long argument0, long argument1);

    /** Attaches the one {@link UserWatch}, or with null takes it off. Returns false if the hardware cannot. */
    default boolean watchUser(@Nullable UserWatch watch) {
        return false;
    }

    /** Makes the {@code gate} instruction at {@code address} call {@code gate}. */
    void registerGate(long address, Gate gate);
}
