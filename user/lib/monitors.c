/* Barriers, readers-writer locks and pthread_once, each built from a mutex and at most one condition. */
#include <errno.h>
#include <pthread.h>

int pthread_barrier_init(pthread_barrier_t *barrier, const void *attributes, unsigned count) {
    if (attributes || count == 0) {
        return EINVAL;
    }
    *barrier = (pthread_barrier_t){.count = count};
    return 0;
}

int pthread_barrier_wait(pthread_barrier_t *barrier) {
    pthread_mutex_lock(&barrier->mutex);
    unsigned round = barrier->round;
    int is_last = ++barrier->waiting == barrier->count;
    if (is_last) {
        barrier->leaving += barrier->waiting;
        barrier->waiting = 0;
        barrier->round++;
        pthread_cond_broadcast(&barrier->changed);
    }
    while (barrier->round == round) {
        pthread_cond_wait(&barrier->changed, &barrier->mutex);
    }
    if (--barrier->leaving == 0) {
        pthread_cond_broadcast(&barrier->changed);
    }
    pthread_mutex_unlock(&barrier->mutex);
    return is_last ? PTHREAD_BARRIER_SERIAL_THREAD : 0;
}

/* The first thread through a barrier may destroy it while the others are still on their way out. */
int pthread_barrier_destroy(pthread_barrier_t *barrier) {
    pthread_mutex_lock(&barrier->mutex);
    while (barrier->leaving > 0) {
        pthread_cond_wait(&barrier->changed, &barrier->mutex);
    }
    pthread_mutex_unlock(&barrier->mutex);
    pthread_cond_destroy(&barrier->changed);
    return pthread_mutex_destroy(&barrier->mutex);
}

int pthread_rwlock_init(pthread_rwlock_t *lock, const void *attributes) {
    *lock = (pthread_rwlock_t)PTHREAD_RWLOCK_INITIALIZER;
    return attributes ? EINVAL : 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock) {
    pthread_cond_destroy(&lock->changed);
    return pthread_mutex_destroy(&lock->mutex);
}

/* Readers do not queue behind a waiting writer, so a thread may take a read lock that it already holds. */
int pthread_rwlock_rdlock(pthread_rwlock_t *lock) {
    pthread_mutex_lock(&lock->mutex);
    while (lock->writing) {
        pthread_cond_wait(&lock->changed, &lock->mutex);
    }
    lock->readers++;
    return pthread_mutex_unlock(&lock->mutex);
}

int pthread_rwlock_wrlock(pthread_rwlock_t *lock) {
    pthread_mutex_lock(&lock->mutex);
    while (lock->writing || lock->readers > 0) {
        pthread_cond_wait(&lock->changed, &lock->mutex);
    }
    lock->writing = 1;
    return pthread_mutex_unlock(&lock->mutex);
}

int pthread_rwlock_unlock(pthread_rwlock_t *lock) {
    pthread_mutex_lock(&lock->mutex);
    if (lock->readers > 0) {
        lock->readers--;
    }
    lock->writing = 0;
    if (lock->readers == 0) {
        pthread_cond_broadcast(&lock->changed);
    }
    return pthread_mutex_unlock(&lock->mutex);
}

int pthread_once(pthread_once_t *once, void (*routine)(void)) {
    pthread_mutex_lock(&once->mutex);
    if (!once->done) {
        routine();
        once->done = 1;
    }
    return pthread_mutex_unlock(&once->mutex);
}
