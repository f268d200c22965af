/* Waiting for children. A status is the child's exit code itself, which is -n after signal n. */
#pragma once

#include <signal.h>
#include <sys/types.h>

#define WNOHANG 1

#define WIFSIGNALED(status) __is_fatal_signal(-(long)(status))
#define WIFEXITED(status) (!WIFSIGNALED(status))
#define WEXITSTATUS(status) ((status) & 0xff)
#define WTERMSIG(status) (-(status))

static inline int __is_fatal_signal(long n) {
    return n == SIGINT || n == SIGILL || n == SIGTRAP || n == SIGABRT || n == SIGFPE || n == SIGKILL ||
        n == SIGSEGV || n == SIGTERM;
}

/* Both block in the kernel and return the child's PID, or -1 if there is no such child. `status` may be NULL. */
pid_t wait(int *status);
pid_t waitpid(pid_t pid, int *status, int options);
