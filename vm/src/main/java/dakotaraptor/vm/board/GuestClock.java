package dakotaraptor.vm.board;

import dakotaraptor.vm.device.Clock;

/** A clock, and what the machine's loop needs to know about how it advances. Used on the machine's thread only. */
sealed interface GuestClock extends Clock permits RealClock, VirtualClock {
    /** The count of executed instructions at which a run should end, in order to look at a timer due at this time. */
    long limitFor(long deadline, Pacer pacer);

    /** Lets time pass for an idle hart, up to the deadline. News in the mailbox may cut that short. */
    void idleUntil(long deadline, Mailbox mailbox);

    /** Runs {@code action} with time standing still. */
    void excluding(Runnable action);
}
