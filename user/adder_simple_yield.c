/* WRONG on purpose, like adder_simple_spin. Yielding wastes less time, but the gap between looking at the flag and
   setting it is still there. */
#include "adder.h"

static volatile int occupied;

static void lock(int me) {
    (void)me;
    while (occupied) {
        yield();
    }
    dawdle();
    occupied = 1;
}

static void unlock(int me) {
    (void)me;
    occupied = 0;
}

int main(int argc, char **argv) {
    return run_adders(argc, argv, MAX_THREADS, DEFAULT_COUNT);
}
