/* The kernel's blocking mutex: a thread that finds it held sleeps in a queue until its turn. */
#include "adder.h"

static int mutex;

static void lock(int me) {
    (void)me;
    mutex_lock(mutex);
}

static void unlock(int me) {
    (void)me;
    mutex_unlock(mutex);
}

int main(int argc, char **argv) {
    mutex = mutex_blocking_create();
    return run_adders(argc, argv, MAX_THREADS, DEFAULT_COUNT);
}
