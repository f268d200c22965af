package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Deadlines.MICROSECOND;
import static dakotaraptor.linux.abi.Deadlines.SECOND;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EOPNOTSUPP;
import static dakotaraptor.linux.abi.Errno.EPERM;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import java.util.function.LongSupplier;

/** The calls that read clocks and sleep by them. */
final class TimeCalls {
    static final int TICKS_PER_SECOND = 100;
    static final int TIMER_ABSTIME = 1;
    static final int CLOCK_MONOTONIC = 1;

    private static final int CLOCK_REALTIME = 0;
    private static final int CLOCK_PROCESS_CPUTIME_ID = 2;
    private static final int CLOCK_THREAD_CPUTIME_ID = 3;
    private static final int CLOCK_MONOTONIC_RAW = 4;
    private static final int CLOCK_REALTIME_COARSE = 5;
    private static final int CLOCK_MONOTONIC_COARSE = 6;
    private static final int CLOCK_BOOTTIME = 7;
    private static final int CLOCK_TAI = 11;

    /** A negative clock is somebody's processor time: their identifier, inverted, above these bits. */
    private static final int CPU_CLOCK_BITS = 3;

    private static final int CPU_CLOCK_OF_THREAD = 4;
    private static final long RESOLUTION = 100;

    private static final int RUSAGE_CHILDREN = -1;
    private static final int RUSAGE_SELF = 0;
    private static final int RUSAGE_THREAD = 1;
    private static final int RUSAGE_WORDS = 18;
    private static final int RUSAGE_MAXRSS = 4;

    private TimeCalls() {}

    static boolean isProcessorTime(int clock) {
        return clock < 0 || clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID;
    }

    /** The clock that the caller means, in nanoseconds. */
    static LongSupplier clock(LinuxThread caller, int clock) throws Failure {
        Deadlines deadlines = caller.linux().deadlines;
        return switch (clock) {
            case CLOCK_REALTIME, CLOCK_REALTIME_COARSE, CLOCK_TAI -> deadlines::date;
            case CLOCK_MONOTONIC, CLOCK_MONOTONIC_RAW, CLOCK_MONOTONIC_COARSE, CLOCK_BOOTTIME -> deadlines::now;
            case CLOCK_PROCESS_CPUTIME_ID -> caller.process::cpuNanos;
            case CLOCK_THREAD_CPUTIME_ID -> () -> caller.process.cpuNanos(caller);
            default -> processorClock(caller, clock);
        };
    }

    private static LongSupplier processorClock(LinuxThread caller, int clock) throws Failure {
        int id = ~(clock >> CPU_CLOCK_BITS);
        if (clock < 0 && (clock & CPU_CLOCK_OF_THREAD) != 0) {
            LinuxThread thread = id == 0 ? caller : caller.linux().threads.get(id);
            if (thread != null && thread.process == caller.process) {
                return () -> thread.process.cpuNanos(thread);
            }
        } else if (clock < 0) {
            ProcessControlBlock block =
                    id == 0 ? caller.process.block() : caller.linux().processes.find(id);
            if (block != null && block.abi() instanceof LinuxProcess process) {
                return process::cpuNanos;
            }
        }
        throw EINVAL.failure("no such clock");
    }

    static Step clockGettime(LinuxThread caller, int clock, long address) throws Failure {
        Deadlines.writeTimespec(caller, address, clock(caller, clock).getAsLong());
        return Step.OK;
    }

    static Step clockGetres(LinuxThread caller, int clock, long address) throws Failure {
        clock(caller, clock);
        if (address != 0) {
            Deadlines.writeTimespec(caller, address, RESOLUTION);
        }
        return Step.OK;
    }

    static Step clockSettime(LinuxThread caller, int clock, long address) throws Failure {
        EINVAL.when(clock != CLOCK_REALTIME, "that clock cannot be set");
        Deadlines.timespec(caller, address);
        throw EPERM.failure("the date cannot be set");
    }

    static Step gettimeofday(LinuxThread caller, long address, long zone) throws Failure {
        long date = caller.linux().deadlines.date();
        if (address != 0) {
            caller.writeWords(address, date / SECOND, date % SECOND / MICROSECOND);
        }
        if (zone != 0) {
            caller.writeWords(zone, 0);
        }
        return Step.OK;
    }

    static Step clockNanosleep(LinuxThread caller, int clock, int flags, long address, long remaining) throws Failure {
        LongSupplier reading = clock(caller, clock);
        EOPNOTSUPP.when(isProcessorTime(clock), "no sleep by processor time");
        boolean absolute = (flags & TIMER_ABSTIME) != 0;
        long wait = Math.max(0, Deadlines.timespec(caller, address) - (absolute ? reading.getAsLong() : 0));
        Deadlines deadlines = caller.linux().deadlines;
        long deadline = deadlines.now() + wait;
        Blocker alarm = deadlines.timer().alarmAt(deadline);
        return caller.interruptibly(Step.block(alarm, () -> Step.OK), () -> {
            if (!absolute && remaining != 0) {
                Deadlines.writeTimespec(caller, remaining, Math.max(0, deadline - deadlines.now()));
            }
            return caller.interrupted();
        });
    }

    static Step times(LinuxThread caller, long address) throws Failure {
        long tick = SECOND / TICKS_PER_SECOND;
        if (address != 0) {
            caller.writeWords(address, caller.process.cpuNanos() / tick, 0, caller.process.childrenNanos / tick, 0);
        }
        return Step.done(caller.linux().deadlines.now() / tick);
    }

    static Step getrusage(LinuxThread caller, int who, long address) throws Failure {
        LinuxProcess process = caller.process;
        switch (who) {
            case RUSAGE_SELF -> writeUsage(caller, address, process.cpuNanos(), process.space.areas.resident());
            case RUSAGE_THREAD -> writeUsage(caller, address, process.cpuNanos(caller), process.space.areas.resident());
            case RUSAGE_CHILDREN -> writeUsage(caller, address, process.childrenNanos, 0);
            default -> throw EINVAL.failure("nobody's usage");
        }
        return Step.OK;
    }

    static void writeUsage(LinuxThread caller, long address, long nanos, long pages) throws Failure {
        long[] usage = new long[RUSAGE_WORDS];
        usage[0] = nanos / SECOND;
        usage[1] = nanos % SECOND / MICROSECOND;
        usage[RUSAGE_MAXRSS] = pages * (Layout.PAGE_SIZE >> 10);
        caller.writeWords(address, usage);
    }
}
