package dakotaraptor.vm.board;

import dakotaraptor.vm.device.Clint;
import java.lang.management.ManagementFactory;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * The host's time, less the stretches for which someone had the machine stopped in order to look at it.
 *
 * <p>gdb and the monitor announce their pauses. A Java debugger does not, but a running machine reads its clock every
 * few milliseconds, so a long gap between two readings in a JVM that can be debugged is taken for a breakpoint. In any
 * other JVM such a gap is a slow host, and counts.
 */
final class RealClock implements GuestClock {
    private static final long SUSPICIOUS_GAP = 200_000_000;

    private final LongSupplier host;
    private final BooleanSupplier debuggable;
    private long origin;
    private long latest;
    private boolean stopped;

    RealClock() {
        this(System::nanoTime, RealClock::hasDebugAgent);
    }

    RealClock(LongSupplier host, BooleanSupplier debuggable) {
        this.host = host;
        this.debuggable = debuggable;
        origin = host.getAsLong();
    }

    @Override
    public long nanos() {
        if (stopped) {
            return latest;
        }
        long now = host.getAsLong() - origin;
        if (now - latest > SUSPICIOUS_GAP && debuggable.getAsBoolean()) {
            resume();
        } else {
            latest = now;
        }
        return latest;
    }

    @Override
    public long limitFor(long deadline, Pacer pacer) {
        return pacer.limit(deadline - latest);
    }

    @Override
    public void idleUntil(long deadline, Mailbox mailbox) {
        long now = nanos();
        mailbox.sleep(deadline == Clint.NEVER ? Clint.NEVER : deadline - now);
        if (!stopped) {
            latest = host.getAsLong() - origin;
        }
    }

    @Override
    public void excluding(Runnable action) {
        boolean wasStopped = stopped;
        latest = nanos();
        stopped = true;
        try {
            action.run();
        } finally {
            stopped = wasStopped;
            resume();
        }
    }

    /** Carries on from the latest reading, as if no time had passed since. */
    private void resume() {
        origin = host.getAsLong() - latest;
    }

    /** Slow the first time, which is why it waits for a reason to ask. */
    private static boolean hasDebugAgent() {
        for (String argument : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
            if (argument.startsWith("-agentlib:jdwp") || argument.startsWith("-Xrunjdwp")) {
                return true;
            }
        }
        return false;
    }
}
