/* Three threads print a's, then b's, then c's. A barrier between the phases holds each thread until all have
   arrived, so every a comes before every b. barrier_fail is the same without the barrier. */
#include <stdio.h>
#include <user_lib.h>

enum { THREADS = 3, PHASES = 3, LETTERS = 300 };

static int mutex, all_arrived;
static int arrived[PHASES]; /* guarded by the mutex */

static void barrier(int phase) {
    mutex_lock(mutex);
    if (++arrived[phase] == THREADS) {
        /* The book's calls have no broadcast, so wake the others one by one. */
        for (int i = 1; i < THREADS; i++) {
            condvar_signal(all_arrived);
        }
    }
    while (arrived[phase] < THREADS) {
        condvar_wait(all_arrived, mutex);
    }
    mutex_unlock(mutex);
}

static void work(void *unused) {
    (void)unused;
    for (int phase = 0; phase < PHASES; phase++) {
        for (int i = 0; i < LETTERS; i++) {
            putchar('a' + phase);
        }
        barrier(phase);
    }
}

int main(void) {
    mutex = mutex_blocking_create();
    all_arrived = condvar_create();
    int tids[THREADS];
    for (int i = 0; i < THREADS; i++) {
        tids[i] = thread_create(work, NULL);
    }
    for (int i = 0; i < THREADS; i++) {
        waittid(tids[i]);
    }
    puts("\nOK!");
    return 0;
}
