/* POSIX's calls for descriptors and processes, on top of the kernel's. */
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <sys/wait.h>
#include <unistd.h>

#include "internal.h"

enum { MAX_DESCRIPTORS = 1024, SIGNAL_MASK_BITS = 32 };

unsigned __fork_depth;

/* The kernel cannot seek, so the way to a file's end is to read it. */
static int open_at_end(const char *path, int flags) {
    int fd = syscall(SYS_OPEN, (long)path, O_RDWR | (flags & O_TRUNC), 0);
    if (fd < 0) {
        return flags & O_CREAT ? syscall(SYS_OPEN, (long)path, O_RDWR | O_CREAT, 0) : -1;
    }
    char skipped[512];
    while (syscall(SYS_READ, fd, (long)skipped, sizeof skipped) > 0) {
    }
    return fd;
}

int __open(const char *path, int flags) {
    return flags & O_APPEND ? open_at_end(path, flags) : syscall(SYS_OPEN, (long)path, flags, 0);
}

int open(const char *path, int flags, ...) {
    return __open(path, flags);
}

ssize_t read(int fd, void *buffer, size_t size) {
    return syscall(SYS_READ, fd, (long)buffer, size);
}

ssize_t write(int fd, const void *buffer, size_t size) {
    return syscall(SYS_WRITE, fd, (long)buffer, size);
}

int close(int fd) {
    return syscall(SYS_CLOSE, fd, 0, 0);
}

int dup(int fd) {
    return syscall(SYS_DUP, fd, 0, 0);
}

/* The kernel's dup takes the lowest free descriptor, so the free ones below the target are filled for a moment. */
int dup2(int fd, int target) {
    if (target < 0 || target >= MAX_DESCRIPTORS) {
        return -1;
    }
    uint8_t fillers[MAX_DESCRIPTORS / 8] = {0};
    int copy = syscall(SYS_DUP, fd, 0, 0); /* proves that fd is open before the target is closed */
    if (copy < 0) {
        return -1;
    }
    syscall(SYS_CLOSE, copy, 0, 0);
    if (fd == target) {
        return target;
    }
    syscall(SYS_CLOSE, target, 0, 0);
    while ((copy = syscall(SYS_DUP, fd, 0, 0)) >= 0 && copy < target) {
        fillers[copy / 8] |= 1 << copy % 8;
    }
    for (int filler = 0; filler < target; filler++) {
        if (fillers[filler / 8] & 1 << filler % 8) {
            syscall(SYS_CLOSE, filler, 0, 0);
        }
    }
    return copy;
}

int pipe(int fds[2]) {
    uint64_t wide[2];
    if (syscall(SYS_PIPE, (long)wide, 0, 0) < 0) {
        return -1;
    }
    fds[0] = wide[0];
    fds[1] = wide[1];
    return 0;
}

int unlink(const char *path) {
    return syscall(SYS_UNLINK, (long)path, 0, 0);
}

int isatty(int fd) {
    return syscall(SYS_ISATTY, fd, 0, 0) == 1;
}

pid_t getpid(void) {
    return syscall(SYS_GETPID, 0, 0, 0);
}

pid_t fork(void) {
    pid_t pid = syscall(SYS_FORK, 0, 0, 0);
    if (pid == 0) {
        __fork_depth++;
    }
    return pid;
}

int execv(const char *path, char *const argv[]) {
    return syscall(SYS_EXEC, (long)path, (long)argv, 0);
}

int execvp(const char *path, char *const argv[]) {
    return syscall(SYS_EXEC, (long)path, (long)argv, 0);
}

pid_t wait(int *status) {
    return syscall(SYS_WAIT_PROCESS, -1, (long)status, 0);
}

pid_t waitpid(pid_t pid, int *status, int options) {
    long result = syscall(options & WNOHANG ? SYS_WAITPID : SYS_WAIT_PROCESS, pid, (long)status, 0);
    return result == WOULD_BLOCK ? 0 : result;
}

/* Signal 0 is the empty mask, which only asks whether the process lives. */
static int send_signal(pid_t pid, int number) {
    if (number < 0 || number >= SIGNAL_MASK_BITS) {
        return -1;
    }
    return syscall(SYS_KILL, pid, number == 0 ? 0 : 1L << number, 0);
}

int kill(pid_t pid, int number) {
    return send_signal(pid, number);
}

int raise(int number) {
    return send_signal(syscall(SYS_GETPID, 0, 0, 0), number);
}

unsigned sleep(unsigned seconds) {
    return syscall(SYS_SLEEP, seconds * 1000L, 0, 0);
}

int usleep(useconds_t microseconds) {
    return syscall(SYS_SLEEP, (microseconds + 999L) / 1000, 0, 0);
}

int sched_yield(void) {
    return syscall(SYS_YIELD, 0, 0, 0);
}

void *sbrk(long increment) {
    return (void *)syscall(SYS_SBRK, increment, 0, 0);
}
