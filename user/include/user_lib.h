/* The book's user_lib: its calls under its names. Every failure is -1.
   dup, open, close, pipe, read, write, getpid, fork, wait, kill and exit are as in POSIX, and come from its headers. */
#pragma once

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* In the book, sleep counts milliseconds and waitpid has no options. */
#define sleep(milliseconds) sleep_ms(milliseconds)
#define waitpid(pid, exit_code, ...) waitpid(pid, exit_code, __VA_ARGS__ + 0)

void sleep_ms(unsigned long milliseconds);
void yield(void);

/* Milliseconds since boot. */
long get_time(void);

/* Returns only if it fails. argv ends with NULL. */
int exec(const char *path, char *const argv[]);

/* Like waitpid, but returns -2 at once if the child is still running. */
pid_t waitpid_nb(pid_t pid, int *exit_code);

/* Starts entry(arg) and returns the new TID. exit(code) ends that thread alone, and returning is exit(0). */
int thread_create(void (*entry)(void *), void *arg);
int gettid(void);

/* Blocks until the thread has exited, frees its TID and returns its exit code. */
int waittid(int tid);

/* Each kind of object has its own ids, which count from 0. A forked child starts with none. */
int mutex_create(void); /* a thread that waits for it yields and tries again */
int mutex_blocking_create(void); /* a thread that waits for it sleeps in a queue */
int mutex_lock(int mutex);
int mutex_unlock(int mutex);

int semaphore_create(long count);
int semaphore_up(int semaphore);
int semaphore_down(int semaphore);

int condvar_create(void);
int condvar_signal(int condvar);
int condvar_wait(int condvar, int mutex);
