/* The kernel's spinning mutex: a thread that finds it held yields and tries again. */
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
    mutex = mutex_create();
    return run_adders(argc, argv, MAX_THREADS, DEFAULT_COUNT);
}
