package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EPERM;
import static dakotaraptor.linux.abi.Errno.ESRCH;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Step;

/** The calls on scheduling. A policy is remembered, but who runs is up to the kernel's scheduler. There is one hart. */
final class SchedCalls {
    private static final int SCHED_OTHER = 0;
    private static final int SCHED_FIFO = 1;
    private static final int SCHED_RR = 2;
    private static final int SCHED_BATCH = 3;
    private static final int SCHED_IDLE = 5;
    private static final int MOST_REAL_TIME_PRIORITY = 99;

    private static final int PRIO_PROCESS = 0;
    private static final int PRIO_USER = 2;
    private static final int NICEST = 19;
    private static final int LEAST_NICE = -20;

    private SchedCalls() {}

    /** The live thread with this identifier, or for 0 the caller. */
    static LinuxThread find(LinuxThread caller, int id) throws Failure {
        EINVAL.when(id < 0, "not a thread's identifier");
        LinuxThread thread = id == 0 ? caller : caller.linux().threads.get(id);
        if (thread == null) {
            throw ESRCH.failure("no thread " + id);
        }
        return thread;
    }

    static int leastPriority(int policy) throws Failure {
        return Math.min(1, mostPriority(policy));
    }

    static int mostPriority(int policy) throws Failure {
        return switch (policy) {
            case SCHED_FIFO, SCHED_RR -> MOST_REAL_TIME_PRIORITY;
            case SCHED_OTHER, SCHED_BATCH, SCHED_IDLE -> 0;
            default -> throw EINVAL.failure("no such policy");
        };
    }

    static Step setscheduler(LinuxThread caller, int id, int policy, long address) throws Failure {
        EINVAL.when(address == 0, "no priority");
        int priority = caller.read(address, Integer.BYTES).getInt();
        LinuxThread thread = find(caller, id);
        EINVAL.when(priority < leastPriority(policy) || priority > mostPriority(policy), "no such priority");
        EPERM.when(priority > thread.priority && caller.process.inheritance.user.effective() != 0, "only root may");
        thread.policy = policy;
        thread.priority = priority;
        return Step.OK;
    }

    static Step setparam(LinuxThread caller, int id, long address) throws Failure {
        return setscheduler(caller, id, find(caller, id).policy, address);
    }

    static Step getparam(LinuxThread caller, int id, long address) throws Failure {
        EINVAL.when(address == 0, "nowhere to put it");
        caller.writeInt(address, find(caller, id).priority);
        return Step.OK;
    }

    static Step interval(LinuxThread caller, int id, long address) throws Failure {
        boolean endless = find(caller, id).policy == SCHED_FIFO;
        Deadlines.writeTimespec(caller, address, endless ? 0 : Deadlines.SECOND / TimeCalls.TICKS_PER_SECOND);
        return Step.OK;
    }

    static Step setaffinity(LinuxThread caller, int id, int size, long address) throws Failure {
        boolean hasOurs = size != 0 && (caller.read(address, 1).get() & 1) != 0;
        find(caller, id);
        EINVAL.when(!hasOurs, "there is only hart 0");
        return Step.OK;
    }

    static Step getaffinity(LinuxThread caller, int id, int size, long address) throws Failure {
        EINVAL.when(size == 0 || size % Long.BYTES != 0, "not the size of a set of harts");
        find(caller, id);
        caller.writeWords(address, 1);
        return Step.done(Long.BYTES);
    }

    static Step getcpu(LinuxThread caller, long cpu, long node) throws Failure {
        for (long address : new long[] {cpu, node}) {
            if (address != 0) {
                caller.writeInt(address, 0);
            }
        }
        return Step.OK;
    }

    static Step setpriority(LinuxThread caller, int which, int who, int nice) throws Failure {
        owner(caller, which, who).nice = Math.max(LEAST_NICE, Math.min(NICEST, nice));
        return Step.OK;
    }

    /** The C library turns this back, since a call cannot return a negative number. */
    static Step getpriority(LinuxThread caller, int which, int who) throws Failure {
        return Step.done(NICEST + 1L - owner(caller, which, who).nice);
    }

    private static Inheritance owner(LinuxThread caller, int which, int who) throws Failure {
        EINVAL.when(which < PRIO_PROCESS || which > PRIO_USER, "nobody's priority");
        ESRCH.when(who < 0, "no such process");
        return (which == PRIO_PROCESS ? find(caller, who) : caller).process.inheritance;
    }
}
