/* A lock from one atomic instruction, which looks at the flag and sets it with no gap between the two. */
#include <stdatomic.h>

#include "adder.h"

static atomic_int occupied;

static void lock(int me) {
    (void)me;
    while (atomic_exchange(&occupied, 1)) {
        yield();
    }
}

static void unlock(int me) {
    (void)me;
    atomic_store(&occupied, 0);
}

int main(int argc, char **argv) {
    return run_adders(argc, argv, MAX_THREADS, DEFAULT_COUNT);
}
