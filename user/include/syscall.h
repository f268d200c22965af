/* The system calls by number, and the instruction that makes one. docs/library.md lists their wrappers. */
#pragma once

enum {
    /* The book's. */
    SYS_DUP = 24,
    SYS_OPEN = 56,
    SYS_CLOSE = 57,
    SYS_PIPE = 59,
    SYS_READ = 63,
    SYS_WRITE = 64,
    SYS_EXIT = 93,
    SYS_SLEEP = 101,
    SYS_YIELD = 124,
    SYS_KILL = 129,
    SYS_GET_TIME = 169,
    SYS_GETPID = 172,
    SYS_FORK = 220,
    SYS_EXEC = 221,
    SYS_WAITPID = 260,
    SYS_THREAD_CREATE = 1000,
    SYS_GETTID = 1001,
    SYS_WAITTID = 1002,
    SYS_MUTEX_CREATE = 1010,
    SYS_MUTEX_LOCK = 1011,
    SYS_MUTEX_UNLOCK = 1012,
    SYS_SEMAPHORE_CREATE = 1020,
    SYS_SEMAPHORE_UP = 1021,
    SYS_SEMAPHORE_DOWN = 1022,
    SYS_CONDVAR_CREATE = 1030,
    SYS_CONDVAR_SIGNAL = 1031,
    SYS_CONDVAR_WAIT = 1032,

    /* Ours. */
    SYS_WAIT_PROCESS = 4000,
    SYS_WAIT_THREAD = 4001,
    SYS_FILE_INFO = 4002,
    SYS_TASK_INFO = 4003,
    SYS_UNLINK = 4004,
    SYS_SBRK = 4005,
    SYS_POWEROFF = 4006,
    SYS_MEMORY_INFO = 4007,
    SYS_SET_FOREGROUND = 4008,
    SYS_CONDVAR_BROADCAST = 4009,
    SYS_MUTEX_TRYLOCK = 4010,
    SYS_SEMAPHORE_TRYDOWN = 4011,
    SYS_EXIT_PROCESS = 4012,
    SYS_ISATTY = 4013,
    SYS_WAIT_SIBLINGS = 4014,
};

/* What a call that never blocks returns when it would have to. Every failure is -1. */
#define WOULD_BLOCK (-2)

/* The number goes in a7 and the arguments in a0 to a2. The result comes back in a0; no other register changes. */
static inline long syscall(long number, long first, long second, long third) {
    register long a0 __asm__("a0") = first;
    register long a1 __asm__("a1") = second;
    register long a2 __asm__("a2") = third;
    register long a7 __asm__("a7") = number;
    __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
    return a0;
}
