/* The wrappers of <user_lib.h> and <dakota.h>: one system call each. Threads are in thread.c. */
#include <dakota.h>
#include <user_lib.h>

#include "internal.h"

void sleep_ms(unsigned long milliseconds) {
    syscall(SYS_SLEEP, milliseconds, 0, 0);
}

void yield(void) {
    syscall(SYS_YIELD, 0, 0, 0);
}

long get_time(void) {
    return syscall(SYS_GET_TIME, 0, 0, 0);
}

int exec(const char *path, char *const argv[]) {
    return syscall(SYS_EXEC, (long)path, (long)argv, 0);
}

pid_t waitpid_nb(pid_t pid, int *exit_code) {
    return syscall(SYS_WAITPID, pid, (long)exit_code, 0);
}

int gettid(void) {
    return syscall(SYS_GETTID, 0, 0, 0);
}

int mutex_create(void) {
    return syscall(SYS_MUTEX_CREATE, false, 0, 0);
}

int mutex_blocking_create(void) {
    return syscall(SYS_MUTEX_CREATE, true, 0, 0);
}

int mutex_lock(int mutex) {
    return syscall(SYS_MUTEX_LOCK, mutex, 0, 0);
}

int mutex_trylock(int mutex) {
    return syscall(SYS_MUTEX_TRYLOCK, mutex, 0, 0);
}

int mutex_unlock(int mutex) {
    return syscall(SYS_MUTEX_UNLOCK, mutex, 0, 0);
}

int semaphore_create(long count) {
    return syscall(SYS_SEMAPHORE_CREATE, count, 0, 0);
}

int semaphore_up(int semaphore) {
    return syscall(SYS_SEMAPHORE_UP, semaphore, 0, 0);
}

int semaphore_down(int semaphore) {
    return syscall(SYS_SEMAPHORE_DOWN, semaphore, 0, 0);
}

int semaphore_trydown(int semaphore) {
    return syscall(SYS_SEMAPHORE_TRYDOWN, semaphore, 0, 0);
}

int condvar_create(void) {
    return syscall(SYS_CONDVAR_CREATE, 0, 0, 0);
}

int condvar_signal(int condvar) {
    return syscall(SYS_CONDVAR_SIGNAL, condvar, 0, 0);
}

int condvar_broadcast(int condvar) {
    return syscall(SYS_CONDVAR_BROADCAST, condvar, 0, 0);
}

int condvar_wait(int condvar, int mutex) {
    return syscall(SYS_CONDVAR_WAIT, condvar, mutex, 0);
}

int file_info(long index, struct file_info *info) {
    return syscall(SYS_FILE_INFO, index, (long)info, 0);
}

long task_info(long first, struct task_info *tasks, long capacity) {
    return syscall(SYS_TASK_INFO, first, (long)tasks, capacity);
}

int memory_info(struct memory_info *info) {
    return syscall(SYS_MEMORY_INFO, (long)info, 0, 0);
}

int set_foreground(void) {
    return syscall(SYS_SET_FOREGROUND, 0, 0, 0);
}

void exit_process(int exit_code) {
    syscall(SYS_EXIT_PROCESS, exit_code, 0, 0);
    __builtin_unreachable();
}

void poweroff(int status) {
    syscall(SYS_POWEROFF, status, 0, 0);
    __builtin_unreachable();
}
