package dakotaraptor.vm.device;

/** A wire from a device to the PLIC or to a hart. */
@FunctionalInterface
public interface InterruptLine {
    /** To the {@link Plic}, every raising is a new request, even of a line that is high already. */
    void set(boolean high);

    /** Whether a handler has claimed this interrupt and not yet completed it. */
    default boolean isClaimed() {
        return false;
    }
}
