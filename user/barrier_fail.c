/* Three threads print a's, then b's, then c's, with nothing between the phases. One thread reaches its c's before
   another has begun its a's. The fault shows only in the output; barrier_condvar mends it. */
#include <stdio.h>
#include <user_lib.h>

enum { THREADS = 3, PHASES = 3, LETTERS = 300 };

static void work(void *unused) {
    (void)unused;
    for (int phase = 0; phase < PHASES; phase++) {
        for (int i = 0; i < LETTERS; i++) {
            putchar('a' + phase);
        }
    }
}

int main(void) {
    int tids[THREADS];
    for (int i = 0; i < THREADS; i++) {
        tids[i] = thread_create(work, NULL);
    }
    for (int i = 0; i < THREADS; i++) {
        waittid(tids[i]);
    }
    puts("\nOK!");
    return 0;
}
