package dakotaraptor.vm.device;

/** A level-triggered wire from a device to the PLIC or to the hart. */
@FunctionalInterface
public interface InterruptLine {
    void set(boolean high);

    /** Whether a handler has claimed this interrupt and not yet completed it. */
    default boolean isClaimed() {
        return false;
    }
}
