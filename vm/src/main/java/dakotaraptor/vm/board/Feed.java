package dakotaraptor.vm.board;

import dakotaraptor.vm.device.Uart;

/** Decides when the host's input enters the UART, and so at which instruction the guest can first see it. */
sealed interface Feed extends Uart.Demand permits EagerFeed, LockstepFeed, PoliteFeed {
    /** Called between runs of the hart, at points that depend on the host. */
    void service();

    /** The hart waits for an interrupt and no timer is set, so only input can wake it. */
    default void idle() {}

    /** Whether the guest only polls for input, so that nothing but input or a timer can change what it does. */
    default boolean isAwaited() {
        return false;
    }

    /** Whether the guest must stand still until the host has more to say. */
    default boolean holdsGuest() {
        return false;
    }
}
