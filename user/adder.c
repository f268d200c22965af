/* WRONG on purpose: no lock at all. A thread that is switched out between reading the counter and writing it back
   later overwrites what the others added. `dakota explore adder 2 2` shows how. */
#include "adder.h"

static void lock(int me) {
    (void)me;
}

static void unlock(int me) {
    (void)me;
}

int main(int argc, char **argv) {
    return run_adders(argc, argv, MAX_THREADS, DEFAULT_COUNT);
}
