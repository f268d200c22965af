/* Peterson's lock as in adder_peterson_spin, but the waiter yields instead of spinning. */
#include <stdatomic.h>

#include "adder.h"

static atomic_int wants[2];
static atomic_int turn;

static void lock(int me) {
    int other = 1 - me;
    wants[me] = 1;
    turn = other;
    while (wants[other] && turn == other) {
        yield();
    }
}

static void unlock(int me) {
    wants[me] = 0;
}

int main(int argc, char **argv) {
    return run_adders(argc, argv, 2, DEFAULT_COUNT);
}
