package dakotaraptor.vm.device;

/** The board's power controls. Each takes effect when the current instruction has completed. */
public interface Power {
    /** Powers off with an exit status for the host: 0 for success. */
    void off(int status);

    void reboot();

    /** Stops the hart until an interrupt is pending, as {@code wfi} does, and then runs {@code onWaking}. */
    void suspend(Runnable onWaking);
}
