package dakotaraptor.debuginfo;

import java.util.OptionalLong;

/** The memory of a process, read without a trace. */
@FunctionalInterface
public interface GuestMemory {
    /** The eight bytes at a virtual address, or nothing if they are not there. */
    OptionalLong word(long address);
}
