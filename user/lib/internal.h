/* What the library's files share. Names that the linker sees start with two underscores, out of programs' way. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <syscall.h>

/* The library's own lock. It is an atomic rather than a kernel mutex so that a program's first mutex has id 0. */
typedef atomic_int spinlock;

static inline void spin_lock(spinlock *lock) {
    while (atomic_exchange(lock, 1)) {
        syscall(SYS_YIELD, 0, 0, 0);
    }
}

static inline void spin_unlock(spinlock *lock) {
    atomic_store(lock, 0);
}

/* Gives the calling thread its _Thread_local variables, runs body(arg), and ends the thread. */
_Noreturn void __run_thread(void (*body)(void *), void *arg);

/* True in a thread made by thread_create, which exit() ends alone. */
extern _Thread_local bool __exits_alone;

/* How many forks lie between the start of the program and this process. Only fork writes it, with one thread alive. */
extern unsigned __fork_depth;

/* Prints why the program cannot go on, and aborts. */
_Noreturn void __fatal(const char *message);
