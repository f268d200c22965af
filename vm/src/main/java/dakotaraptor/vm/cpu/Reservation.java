package dakotaraptor.vm.cpu;

/** What a hart's latest {@code lr} read. */
final class Reservation {
    long address;
    long value;

    /** Zero when there is no reservation. */
    int size;

    /** Where the bytes lie from the start of RAM. {@link Harts} works that out when the hart leaves the core. */
    long offsetInRam;

    void cancel() {
        size = 0;
    }
}
