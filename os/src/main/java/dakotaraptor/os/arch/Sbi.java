package dakotaraptor.os.arch;

import dakotaraptor.vm.board.Hardware;

/** The two things that the kernel asks of the firmware. */
public final class Sbi {
    private static final long TIME_EXTENSION = 0x54494D45;
    private static final long RESET_EXTENSION = 0x53525354;
    private static final long SHUTDOWN = 0;
    private static final long NO_REASON = 0;
    private static final long SYSTEM_FAILURE = 1;

    private Sbi() {}

    /** Clears the timer interrupt and raises it again once {@code time} reaches {@code deadline}, an unsigned value. */
    public static void setTimer(Hardware hardware, long deadline) {
        hardware.sbiCall(TIME_EXTENSION, 0, deadline, 0);
    }

    public static void shutdown(Hardware hardware, boolean failure) {
        hardware.sbiCall(RESET_EXTENSION, 0, SHUTDOWN, failure ? SYSTEM_FAILURE : NO_REASON);
    }
}
