package dakotaraptor.vm.memory;

/** Registers on the {@link Bus}. Offsets count from the device's base, and a size is 1, 2, 4 or 8 bytes. */
public interface Device {
    /** Whether the device answers such an access. One that it does not answer is an access fault. */
    default boolean accepts(long offset, int size) {
        return true;
    }

    /** Reads a register, zero-extended. */
    long read(long offset, int size);

    void write(long offset, int size, long value);
}
