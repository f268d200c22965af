/* Peterson's lock for two threads, from loads and stores alone. They are atomic ones, so that neither the compiler nor
   the processor reorders them. The waiter spins away its time slice, so once the two contend, each addition takes
   10 ms: hence the small default count. */
#include <stdatomic.h>

#include "adder.h"

static atomic_int wants[2];
static atomic_int turn;

static void lock(int me) {
    int other = 1 - me;
    wants[me] = 1;
    turn = other;
    while (wants[other] && turn == other) {
    }
}

static void unlock(int me) {
    wants[me] = 0;
}

int main(int argc, char **argv) {
    return run_adders(argc, argv, 2, 100);
}
