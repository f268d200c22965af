package dakotaraptor.explore.run;

import dakotaraptor.os.syscall.Syscall;
import org.jspecify.annotations.Nullable;

/** What a system call of either kind of program means to the other threads. */
enum Purpose {
    YIELD,
    SLEEP,
    CLOCK,
    /** It concerns only its caller. */
    PRIVATE,
    /** It is on one of the book's objects, or asks after a thread or a process. */
    OPERATION,
    FUTEX,
    JOIN,
    CREATE,
    EXIT,
    READ,
    WRITE,
    /** It maps or unmaps memory. */
    MEMORY,
    /** It uses something else in the kernel. */
    KERNEL,
    /** It starts a timer. */
    TIMER,
    /** It may affect any thread at any point. */
    EVERYTHING;

    private static final int CLONE_THREAD = 0x1_0000;

    static Purpose ofBook(@Nullable Syscall call) {
        if (call == null) {
            return KERNEL; // A student may have added it.
        }
        return switch (call) {
            case YIELD -> YIELD;
            case SLEEP -> SLEEP;
            case GET_TIME -> CLOCK;
            case GETTID, GETPID, ISATTY -> PRIVATE;
            case MUTEX_LOCK, MUTEX_TRYLOCK, MUTEX_UNLOCK, WAITTID, WAITPID -> OPERATION;
            case SEMAPHORE_UP, SEMAPHORE_DOWN, SEMAPHORE_TRYDOWN -> OPERATION;
            case CONDVAR_WAIT, CONDVAR_SIGNAL, CONDVAR_BROADCAST -> OPERATION;
            case WAIT_THREAD -> JOIN;
            case THREAD_CREATE -> CREATE;
            case EXIT -> EXIT;
            case READ -> READ;
            case WRITE -> WRITE;
            case SBRK -> MEMORY;
            case FORK, EXEC, KILL, EXIT_PROCESS, POWEROFF, TASK_INFO, WAIT_SIBLINGS -> EVERYTHING;
            default -> KERNEL;
        };
    }

    static Purpose ofLinux(long number, long firstArgument) {
        dakotaraptor.linux.Call call = dakotaraptor.linux.Call.of(number);
        if (call == null) {
            return PRIVATE; // It only fails.
        }
        return switch (call) {
            case SCHED_YIELD -> YIELD;
            case NANOSLEEP, CLOCK_NANOSLEEP -> SLEEP;
            case CLOCK_GETTIME, GETTIMEOFDAY, TIMES, GETRUSAGE -> CLOCK;
            case GETPID, GETTID, RT_SIGPROCMASK, RT_SIGRETURN, SET_ROBUST_LIST, SET_TID_ADDRESS, RSEQ -> PRIVATE;
            case WAIT4 -> OPERATION;
            case FUTEX -> FUTEX;
            case CLONE -> (firstArgument & CLONE_THREAD) != 0 ? CREATE : EVERYTHING;
            case EXIT -> EXIT;
            case READ, PREAD64 -> READ;
            case WRITE, PWRITE64 -> WRITE;
            case SETITIMER, TIMER_SETTIME -> TIMER;
            case EXIT_GROUP, EXECVE, READV, WRITEV, PREADV, PWRITEV -> EVERYTHING;
            case KILL, TKILL, TGKILL, RT_SIGQUEUEINFO, RT_TGSIGQUEUEINFO -> EVERYTHING;
            default -> call.area() == dakotaraptor.linux.Call.Area.MEMORY ? MEMORY : KERNEL;
        };
    }
}
