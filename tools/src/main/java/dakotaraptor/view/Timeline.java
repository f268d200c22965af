package dakotaraptor.view;

import java.util.List;

/**
 * The recording, or the part of it that the page does not have yet.
 *
 * @param opening the moment at which the page starts, or {@link #AT_THE_END}, or {@link #NOT_YET_KNOWN}
 * @param end the latest moment so far
 * @param remark a sentence on why the recording has stopped
 * @param more whether further events are waiting to be asked for
 */
record Timeline(
        String title,
        long opening,
        long end,
        Status status,
        String remark,
        List<Lane> lanes,
        List<Mark> marks,
        List<Event> events,
        boolean more) {
    static final long AT_THE_END = -1;
    static final long NOT_YET_KNOWN = -2;

    /** Whether the end can still move. */
    enum Status {
        RECORDING,
        /** It goes on when something is typed. */
        WAITING,
        ENDED,
        /** The run would go on, but the recording has reached a bound. */
        FULL;

        boolean canGoOn() {
            return this == RECORDING || this == WAITING;
        }
    }

    /** A task. The {@code pid} of a kernel thread is -1, and its {@code name} is its own rather than its program's. */
    record Lane(int pid, int tid, String name) {}
}
