/* What the library's files share.

   A program's own function or variable takes the place of ours of the same name, and a program may use any name that
   its standard leaves to it: `mutex_lock` under POSIX, and `read` too in plain C. So the library calls by name only
   the functions of standard C, pthread_*, and its own, which start with two underscores. The rest is `syscall`. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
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

/* Runs the destructors that have not run yet. */
void __run_destructors(void);

/* True in a thread made by thread_create, which exit() ends alone. */
extern _Thread_local bool __exits_alone;

/* How many forks lie between the start of the program and this process. Only fork writes it, with one thread alive. */
extern unsigned __fork_depth;

/* open, read_input and strnlen. */
int __open(const char *path, int flags);
long __read_input(void *buffer, size_t size);
size_t __strnlen(const char *text, size_t limit);

/* Prints why the program cannot go on, and aborts. */
_Noreturn void __fatal(const char *message);
