package dakotaraptor.os.syscall;

import java.util.List;
import java.util.Locale;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The system calls, with their numbers and, for logs, the names of their parameters. Numbers below 4000 belong to the
 * book, its later chapters and its labs.
 */
public enum Syscall {
    DUP(24, "fd"),
    OPEN(56, "path flags"),
    CLOSE(57, "fd"),
    PIPE(59, "fds"),
    READ(63, "fd buffer length"),
    WRITE(64, "fd buffer length"),
    EXIT(93, "code"),
    SLEEP(101, "millis"),
    YIELD(124, ""),
    KILL(129, "pid mask"),
    GET_TIME(169, ""),
    GETPID(172, ""),
    FORK(220, ""),
    EXEC(221, "path argv"),
    WAITPID(260, "pid status"),
    THREAD_CREATE(1000, "entry arg"),
    GETTID(1001, ""),
    WAITTID(1002, "tid"),
    MUTEX_CREATE(1010, "blocking"),
    MUTEX_LOCK(1011, "id"),
    MUTEX_UNLOCK(1012, "id"),
    SEMAPHORE_CREATE(1020, "count"),
    SEMAPHORE_UP(1021, "id"),
    SEMAPHORE_DOWN(1022, "id"),
    CONDVAR_CREATE(1030, ""),
    CONDVAR_SIGNAL(1031, "id"),
    CONDVAR_WAIT(1032, "id mutex"),

    WAIT_PROCESS(4000, "pid status"),
    WAIT_THREAD(4001, "tid status"),
    FILE_INFO(4002, "index buffer"),
    TASK_INFO(4003, "first buffer capacity"),
    UNLINK(4004, "path"),
    SBRK(4005, "increment"),
    POWEROFF(4006, "code"),
    MEMORY_INFO(4007, "buffer"),
    SET_FOREGROUND(4008, ""),
    CONDVAR_BROADCAST(4009, "id"),
    MUTEX_TRYLOCK(4010, "id"),
    SEMAPHORE_TRYDOWN(4011, "id"),
    EXIT_PROCESS(4012, "code"),
    ISATTY(4013, "fd"),
    WAIT_SIBLINGS(4014, "");

    private static final LongObjectHashMap<Syscall> BY_NUMBER = byNumber();

    private final int number;
    private final String parameters;

    Syscall(int number, String parameters) {
        this.number = number;
        this.parameters = parameters;
    }

    public static @Nullable Syscall of(long number) {
        return BY_NUMBER.get(number);
    }

    public int number() {
        return number;
    }

    public List<String> parameters() {
        return parameters.isEmpty() ? List.of() : List.of(parameters.split(" "));
    }

    /** The name in C, such as "thread_create". */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static LongObjectHashMap<Syscall> byNumber() {
        LongObjectHashMap<Syscall> calls = new LongObjectHashMap<>();
        for (Syscall call : values()) {
            calls.put(call.number, call);
        }
        return calls;
    }
}
