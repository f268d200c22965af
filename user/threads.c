/* Three threads print a thousand letters each, and the main thread collects their exit codes.
   Where the letters mix, the timer has switched threads. */
#include <stdio.h>
#include <user_lib.h>

enum { THREADS = 3, LETTERS = 1000 };

static void thread_a(void *unused) {
    (void)unused;
    for (int i = 0; i < LETTERS; i++) {
        putchar('a');
    }
    exit(1);
}

static void thread_b(void *unused) {
    (void)unused;
    for (int i = 0; i < LETTERS; i++) {
        putchar('b');
    }
    exit(2);
}

static void thread_c(void *unused) {
    (void)unused;
    for (int i = 0; i < LETTERS; i++) {
        putchar('c');
    }
    exit(3);
}

int main(void) {
    int tids[THREADS];
    tids[0] = thread_create(thread_a, NULL);
    tids[1] = thread_create(thread_b, NULL);
    tids[2] = thread_create(thread_c, NULL);
    for (int i = 0; i < THREADS; i++) {
        int exit_code = waittid(tids[i]);
        printf("thread#%d exited with code %d\n", tids[i], exit_code);
    }
    puts("main thread exited.");
    return 0;
}
