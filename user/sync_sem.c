/* A semaphore that starts at 0 makes one thread wait for another, whichever of them runs first. */
#include <stdio.h>
#include <user_lib.h>

static int first_is_done;

static void first(void *unused) {
    (void)unused;
    sleep(10);
    puts("first: is done, and wakes second");
    semaphore_up(first_is_done);
}

static void second(void *unused) {
    (void)unused;
    puts("second: waits for first");
    semaphore_down(first_is_done);
    puts("second: goes on");
}

int main(void) {
    first_is_done = semaphore_create(0);
    int first_tid = thread_create(first, NULL);
    int second_tid = thread_create(second, NULL);
    waittid(first_tid);
    waittid(second_tid);
    puts("sync_sem passed!");
    return 0;
}
