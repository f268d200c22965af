/* Eisenberg and McGuire's algorithm: mutual exclusion for any number of threads with loads and stores alone.
   The threads stand in a ring, and priority runs round it starting from `turn`, so none waits for ever. */
#include <assert.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <user_lib.h>

enum { THREADS = 10, ROUNDS = 2 };
enum { IDLE, WAITING, CLAIMING };

static atomic_int states[THREADS];
static atomic_int turn;
static volatile int inside; /* guarded by the algorithm */

static int after(int thread) {
    return (thread + 1) % THREADS;
}

static bool someone_goes_before(int me) {
    for (int thread = turn; thread != me; thread = after(thread)) {
        if (states[thread] != IDLE) {
            return true;
        }
    }
    return false;
}

static bool someone_else_claims(int me) {
    for (int thread = after(me); thread != me; thread = after(thread)) {
        if (states[thread] == CLAIMING) {
            return true;
        }
    }
    return false;
}

static void enter(int me) {
    for (;;) {
        printf("%d: wants in\n", me);
        states[me] = WAITING;
        while (someone_goes_before(me)) {
            sleep(1);
        }
        /* Claim first and look second: of two threads that get here together, at least one sees the other. */
        states[me] = CLAIMING;
        if (!someone_else_claims(me) && (turn == me || states[turn] == IDLE)) {
            break;
        }
    }
    turn = me;
    printf("%d: is in\n", me);
}

static void leave(int me) {
    int next = after(me);
    while (states[next] == IDLE) {
        next = after(next);
    }
    printf("%d: leaves, and the turn goes to %d\n", me, next);
    turn = next;
    states[me] = IDLE;
}

static void contend(void *number) {
    int me = (long)number;
    printf("%d: starts\n", me);
    for (int round = 0; round < ROUNDS; round++) {
        enter(me);
        inside++;
        sleep(2);
        assert(inside == 1);
        inside--;
        leave(me);
    }
}

int main(void) {
    int tids[THREADS];
    for (long i = 0; i < THREADS; i++) {
        /* Steps of 7 visit every place, in an order that is not the ring's. */
        tids[i] = thread_create(contend, (void *)(i * 7 % THREADS));
    }
    for (int i = 0; i < THREADS; i++) {
        printf("thread#%d exited with code %d\n", tids[i], waittid(tids[i]));
    }
    puts("main thread exited.");
    return 0;
}
