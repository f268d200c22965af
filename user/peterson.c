/* Peterson's algorithm gives two threads mutual exclusion with loads and stores alone. The variables are atomic only
   so that those happen in the order written. Each thread sleeps inside, to give the other every chance to break in. */
#include <assert.h>
#include <stdatomic.h>
#include <stdio.h>
#include <user_lib.h>

enum { THREADS = 2, ROUNDS = 20 };

static atomic_int wants[THREADS];
static atomic_int turn;
static volatile int inside; /* guarded by the algorithm */

static void enter(int me) {
    int other = 1 - me;
    wants[me] = 1;
    turn = other; /* if both want in, the one that writes this last waits */
    while (wants[other] && turn == other) {
        sleep(1);
    }
}

static void leave(int me) {
    wants[me] = 0;
}

static void contend(void *number) {
    int me = (long)number;
    for (int round = 0; round < ROUNDS; round++) {
        if (round % 10 == 0) {
            printf("%d: round %d\n", me, round);
        }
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
        tids[i] = thread_create(contend, (void *)i);
    }
    for (int i = 0; i < THREADS; i++) {
        printf("thread#%d exited with code %d\n", tids[i], waittid(tids[i]));
    }
    puts("main thread exited.");
    return 0;
}
