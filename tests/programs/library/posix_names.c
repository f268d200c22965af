/* A POSIX program that has taken every name of <user_lib.h> and <dakota.h> for itself. They are variables, so the
   library would fault if it called one. */
#include <pthread.h>
#include <semaphore.h>
#include <sys/time.h>

#include "check.h"

int sleep_ms, yield, get_time, exec, waitpid_nb, thread_create, gettid, waittid;
int mutex_create, mutex_blocking_create, mutex_lock, mutex_trylock, mutex_unlock;
int semaphore_create, semaphore_up, semaphore_down, semaphore_trydown;
int condvar_create, condvar_signal, condvar_broadcast, condvar_wait;
int file_info, task_info, memory_info, set_foreground, read_input, exit_process, poweroff;

static pthread_barrier_t barrier;

static void *meet(void *result) {
    pthread_barrier_wait(&barrier);
    return result;
}

static void threads_meet(void) {
    pthread_t other;
    pthread_barrier_init(&barrier, NULL, 2);
    assert(pthread_create(&other, NULL, meet, NULL) == 0);
    meet(NULL);
    assert(pthread_join(other, NULL) == 0 && !pthread_equal(other, pthread_self()));
    assert(pthread_mutex_trylock(&barrier.mutex) == 0 && pthread_cond_signal(&barrier.changed) == 0);
    pthread_exit(NULL);
}

static void semaphores_count(void) {
    for (unsigned value = 1; value < 6; value += 2) {
        sem_t units;
        sem_init(&units, 0, value % 4);
        assert(sem_wait(&units) == 0 && sem_post(&units) == 0 && sem_trywait(&units) == 0);
        sem_destroy(&units);
    }
}

static void time_passes(void) {
    struct timespec before;
    struct timeval after;
    clock_gettime(CLOCK_MONOTONIC, &before);
    nanosleep(&(struct timespec){.tv_sec = 1}, NULL);
    gettimeofday(&after, NULL);
    assert(after.tv_sec > before.tv_sec && time(NULL) >= after.tv_sec && clock() > 0);
}

static void input_ends(void) {
    assert(getchar() == EOF);
    _exit(0);
}

MAIN(CASE(threads_meet), CASE(semaphores_count), CASE(time_passes), CASE(input_ends))
