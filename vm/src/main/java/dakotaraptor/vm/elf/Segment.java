package dakotaraptor.vm.elf;

/**
 * A piece of memory that an executable asks for: {@code fileSize} bytes from the file, then zeroes up to
 * {@code memorySize}. The bytes lie inside the file, the size is positive, and neither range of addresses wraps. The
 * addresses themselves may be anything, negative included, and segments may overlap.
 */
public record Segment(
        long virtualAddress,
        long physicalAddress,
        int fileOffset,
        int fileSize,
        long memorySize,
        boolean readable,
        boolean writable,
        boolean executable) {}
