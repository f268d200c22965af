/* WRONG on purpose: the lock looks at a flag and then sets it. Two threads can both look before either sets.
   Waiters also spin away their time slices, hence the smaller default count. */
#include "adder.h"

static volatile int occupied;

static void lock(int me) {
    (void)me;
    while (occupied) {
    }
    dawdle();
    occupied = 1;
}

static void unlock(int me) {
    (void)me;
    occupied = 0;
}

int main(int argc, char **argv) {
    return run_adders(argc, argv, MAX_THREADS, DEFAULT_COUNT / 2);
}
