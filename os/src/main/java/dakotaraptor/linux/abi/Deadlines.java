package dakotaraptor.linux.abi;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.FirstOf;
import dakotaraptor.os.task.Timer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Linux's times, in nanoseconds, and waits that end at one. A deadline counts from boot.
 *
 * @param bootDate when the machine booted, counting from 1970
 */
public record Deadlines(Timer timer, long bootDate) {
    public static final long SECOND = 1_000_000_000;
    public static final long MICROSECOND = 1000;

    /** A time that never comes. Longer ones are cut to this, so that two can be added. */
    public static final long NEVER = Long.MAX_VALUE / 2;

    /** Reads a {@code struct timespec}. */
    public static long timespec(Caller caller, long address) throws Failure {
        return nanos(caller.read(address, 2 * Long.BYTES), 1);
    }

    /** Takes seconds and a fraction of one from a structure. The {@code unit} of a {@code timeval} is 1000. */
    public static long nanos(ByteBuffer struct, long unit) throws Failure {
        long seconds = struct.getLong();
        long fraction = struct.getLong();
        Errno.EINVAL.when(seconds < 0 || fraction < 0 || fraction >= SECOND / unit, "not a valid time");
        return seconds >= NEVER / SECOND ? NEVER : seconds * SECOND + fraction * unit;
    }

    public static void writeTimespec(Caller caller, long address, long nanos) throws Failure {
        caller.writeWords(address, nanos / SECOND, nanos % SECOND);
    }

    public long now() {
        return timer.nanos();
    }

    public long date() {
        return bootDate + now();
    }

    /** A wait in the blockers, of which the last is the surest to end it, that also ends at the deadline. */
    public Blocker until(long deadline, List<Blocker> blockers) {
        List<Blocker> all = new ArrayList<>(blockers);
        Blocker alarm = timer.alarmAt(deadline);
        if (all.isEmpty() || alarm.wokenBy() == Blocker.WokenBy.TIME) {
            all.add(alarm);
        }
        return all.size() == 1 ? all.get(0) : new FirstOf(all);
    }
}
