/* Descriptors and processes, as in POSIX. Every failure is -1; the kernel gives no reason, so errno is left alone. */
#pragma once

#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

/* A pipe blocks until it has all `size` bytes or no writer. The console returns once it has a byte, without echo. */
ssize_t read(int fd, void *buffer, size_t size);
ssize_t write(int fd, const void *buffer, size_t size);
int close(int fd);
int dup(int fd);
int dup2(int fd, int target);
int pipe(int fds[2]);
int unlink(const char *path);

/* 1 if fd is the console and a person, not a script, typed its latest input. */
int isatty(int fd);

pid_t getpid(void);

/* Both fail while the process has other live threads. */
pid_t fork(void);
int execv(const char *path, char *const argv[]);
int execvp(const char *path, char *const argv[]);

_Noreturn void _exit(int exit_code);

/* Seconds, unless <user_lib.h> is included: the book's sleep counts milliseconds. */
unsigned sleep(unsigned seconds);
int usleep(useconds_t microseconds);

/* Grows the heap, which never shrinks. Returns its old end, or (void *)-1. */
void *sbrk(long increment);
