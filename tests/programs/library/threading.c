/* Both kinds of thread, and what they synchronise with. Every case is free of data races. */
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <user_lib.h>

#include "check.h"

enum { THREADS = 3, ROUNDS = 5 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static sem_t semaphore;
static int shared;

static void run_together(void *(*routine)(void *)) {
    pthread_t threads[THREADS];
    for (long i = 0; i < THREADS; i++) {
        assert(pthread_create(&threads[i], NULL, routine, (void *)i) == 0);
    }
    for (long i = 0; i < THREADS; i++) {
        void *result;
        assert(pthread_join(threads[i], &result) == 0 && result == (void *)i);
    }
}

static void add_slowly(void) {
    int seen = shared;
    yield();
    shared = seen + 1;
}

static void *add_under_mutex(void *number) {
    for (int i = 0; i < ROUNDS; i++) {
        pthread_mutex_lock(&mutex);
        assert(pthread_mutex_trylock(&mutex) == EBUSY);
        add_slowly();
        pthread_mutex_unlock(&mutex);
    }
    pthread_exit(number);
}

static void mutexes(void) {
    run_together(add_under_mutex);
    assert(shared == THREADS * ROUNDS && pthread_mutex_unlock(&mutex) == EPERM);
}

static void *take_turns(void *number) {
    pthread_mutex_lock(&mutex);
    while (shared != THREADS - 1 - (long)number) {
        pthread_cond_wait(&changed, &mutex);
    }
    shared++;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&mutex);
    return number;
}

static void conditions(void) {
    run_together(take_turns);
    assert(shared == THREADS);
}

static void *add_under_semaphore(void *number) {
    sem_wait(&semaphore);
    assert(sem_trywait(&semaphore) == -1 && errno == EAGAIN);
    add_slowly();
    sem_post(&semaphore);
    return number;
}

static void semaphores(void) {
    int value;
    sem_init(&semaphore, 0, 1);
    run_together(add_under_semaphore);
    assert(shared == THREADS && errno == 0 && sem_getvalue(&semaphore, &value) == 0 && value == 1);
}

static pthread_barrier_t barrier;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;

static void *write_then_read(void *number) {
    pthread_once(&once, add_slowly);
    pthread_rwlock_wrlock(&rwlock);
    add_slowly();
    pthread_rwlock_unlock(&rwlock);
    pthread_barrier_wait(&barrier);
    pthread_rwlock_rdlock(&rwlock);
    assert(shared == THREADS + 1);
    if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) {
        assert(pthread_barrier_destroy(&barrier) == 0);
    }
    pthread_rwlock_unlock(&rwlock);
    return number;
}

static void monitors(void) {
    pthread_barrier_init(&barrier, NULL, THREADS);
    run_together(write_then_read);
}

static _Thread_local int own = 40;
static atomic_bool taken;
static atomic_short total;

static void *use_small_atomics(void *number) {
    own += (long)number;
    while (atomic_exchange(&taken, true)) {
        yield();
    }
    add_slowly();
    taken = false;
    total -= 2;
    assert(own == 40 + (long)number);
    return number;
}

static void atomics_and_thread_locals(void) {
    run_together(use_small_atomics);
    short expected = 0;
    assert(!atomic_compare_exchange_strong(&total, &expected, 1) && expected == -2 * THREADS);
    assert(shared == THREADS && own == 40);
}

static void leave_with(void *exit_code) {
    if (exit_code) {
        exit((long)exit_code);
    }
}

static void book_threads(void) {
    int exits = thread_create(leave_with, (void *)-2), returns = thread_create(leave_with, NULL);
    assert(waittid(exits) == -2 && waittid(returns) == 0 && waittid(returns) == -1 && waittid(0) == -1);
    printf("%300s\r", "");
    assert(mutex_create() == 0 && semaphore_create(0) == 0 && condvar_create() == 0);
}

static void *exit_with_7(void *unused) {
    (void)unused;
    exit(7);
}

static void exit_from_a_pthread(void) {
    run_together(exit_with_7);
}

static void *finish_late(void *unused) {
    (void)unused;
    sleep(30);
    exit(8);
}

static void pthread_exit_from_main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, finish_late, NULL);
    pthread_exit(NULL);
}

static void ways_out(void) {
    assert(in_child(exit_from_a_pthread) == 7 && in_child(pthread_exit_from_main) == 8);
    assert(pthread_join(pthread_self(), NULL) == EDEADLK);
}

static void use_inherited_objects(void) {
    assert(pthread_mutex_trylock(&mutex) == EBUSY && pthread_mutex_unlock(&mutex) == 0);
    assert(sem_trywait(&semaphore) == 0 && sem_trywait(&semaphore) == -1);
    mutexes();
}

static void objects_survive_fork(void) {
    pthread_mutex_t spare = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&spare);
    pthread_mutex_lock(&mutex);
    pthread_mutex_unlock(&spare);
    pthread_mutex_destroy(&spare);
    sem_init(&semaphore, 0, 2);
    sem_wait(&semaphore);
    assert(in_child(use_inherited_objects) == 0);
}

static void objects_are_recycled(void) {
    for (int i = 0; i < 100; i++) {
        pthread_mutex_init(&mutex, NULL);
        pthread_mutex_lock(&mutex);
        assert(pthread_mutex_destroy(&mutex) == EBUSY);
        pthread_mutex_unlock(&mutex);
        assert(pthread_mutex_destroy(&mutex) == 0);

        int passes = 0;
        sem_init(&semaphore, 0, i % 3);
        for (; sem_trywait(&semaphore) == 0; passes++) {
        }
        sem_post(&semaphore);
        assert(passes == i % 3 && sem_destroy(&semaphore) == 0);
    }
    assert(mutex_create() == 1 && semaphore_create(0) == 1);
}

static void *detach_and_post(void *unused) {
    pthread_detach(pthread_self());
    assert(gettid() < 10);
    sem_post(&semaphore);
    return unused;
}

static void detached_threads_are_reaped(void) {
    sem_init(&semaphore, 0, 0);
    for (int i = 0; i < 20; i++) {
        pthread_t thread;
        assert(pthread_create(&thread, NULL, detach_and_post, NULL) == 0);
        sem_wait(&semaphore);
        sleep(1);
    }
}

MAIN(CASE(mutexes), CASE(conditions), CASE(semaphores), CASE(monitors), CASE(atomics_and_thread_locals),
     CASE(book_threads), CASE(ways_out), CASE(objects_survive_fork), CASE(objects_are_recycled),
     CASE(detached_threads_are_reaped))
