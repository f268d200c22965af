/* POSIX's unnamed semaphores, on the kernel's. Each function returns 0, or -1 and sets errno. */
#pragma once

#include <sys/sync_object.h>

#define SEM_VALUE_MAX 2147483647

typedef struct { struct __sync_object object; } sem_t;

/* Processes share no memory, so `shared` changes nothing: a forked child gets a copy. */
int sem_init(sem_t *semaphore, int shared, unsigned value);
int sem_destroy(sem_t *semaphore);
int sem_wait(sem_t *semaphore);
int sem_trywait(sem_t *semaphore);
int sem_post(sem_t *semaphore);
int sem_getvalue(sem_t *restrict semaphore, int *restrict value);
