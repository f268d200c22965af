/* POSIX threads on the kernel's threads, mutexes and condition variables.
   Each function returns 0 or an error number. Every stack has 8 KiB, and a mutex is not recursive. */
#pragma once

#include <sched.h>
#include <sys/sync_object.h>
#include <sys/types.h>
#include <time.h>

#define PTHREAD_CREATE_JOINABLE 0
#define PTHREAD_CREATE_DETACHED 1
#define PTHREAD_BARRIER_SERIAL_THREAD (-1)

#define PTHREAD_MUTEX_INITIALIZER {{0, 0}}
#define PTHREAD_COND_INITIALIZER {{0, 0}}
#define PTHREAD_RWLOCK_INITIALIZER {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0, 0}
#define PTHREAD_ONCE_INIT {PTHREAD_MUTEX_INITIALIZER, 0}

typedef unsigned long pthread_t;
typedef struct { int detach_state; } pthread_attr_t;
typedef struct { struct __sync_object object; } pthread_mutex_t;
typedef struct { struct __sync_object object; } pthread_cond_t;

typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    int readers, writing;
} pthread_rwlock_t;

typedef struct {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    unsigned count, waiting, leaving, round;
} pthread_barrier_t;

typedef struct {
    pthread_mutex_t mutex;
    int done;
} pthread_once_t;

int pthread_create(pthread_t *restrict thread, const pthread_attr_t *restrict attributes, void *(*routine)(void *),
                   void *restrict arg);
int pthread_join(pthread_t thread, void **result);
int pthread_detach(pthread_t thread);
pthread_t pthread_self(void);
int pthread_equal(pthread_t left, pthread_t right);

/* In the main thread this waits for all the others, and the process then exits with 0. */
_Noreturn void pthread_exit(void *result);

int pthread_attr_init(pthread_attr_t *attributes);
int pthread_attr_destroy(pthread_attr_t *attributes);
int pthread_attr_setdetachstate(pthread_attr_t *attributes, int state);

/* The objects below have no attributes: pass NULL. */
int pthread_mutex_init(pthread_mutex_t *mutex, const void *attributes);
int pthread_mutex_destroy(pthread_mutex_t *mutex);
int pthread_mutex_lock(pthread_mutex_t *mutex);
int pthread_mutex_trylock(pthread_mutex_t *mutex);
int pthread_mutex_unlock(pthread_mutex_t *mutex);

int pthread_cond_init(pthread_cond_t *condition, const void *attributes);
int pthread_cond_destroy(pthread_cond_t *condition);
int pthread_cond_wait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex);
int pthread_cond_signal(pthread_cond_t *condition);
int pthread_cond_broadcast(pthread_cond_t *condition);

int pthread_rwlock_init(pthread_rwlock_t *lock, const void *attributes);
int pthread_rwlock_destroy(pthread_rwlock_t *lock);
int pthread_rwlock_rdlock(pthread_rwlock_t *lock);
int pthread_rwlock_wrlock(pthread_rwlock_t *lock);
int pthread_rwlock_unlock(pthread_rwlock_t *lock);

int pthread_barrier_init(pthread_barrier_t *barrier, const void *attributes, unsigned count);
int pthread_barrier_destroy(pthread_barrier_t *barrier);
int pthread_barrier_wait(pthread_barrier_t *barrier);

int pthread_once(pthread_once_t *once, void (*routine)(void));
