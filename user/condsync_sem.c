/* Waiting for a condition with a mutex and a semaphore. The waiter must let go of the mutex before it sleeps.
   A wake-up that comes in that gap is not lost, because the semaphore counts it. */
#include <stdio.h>
#include <user_lib.h>

static int mutex, changed;
static int a; /* guarded by the mutex */

static void first(void *unused) {
    (void)unused;
    sleep(10);
    puts("first: sets a to 1 and wakes second");
    mutex_lock(mutex);
    a = 1;
    semaphore_up(changed);
    mutex_unlock(mutex);
}

static void second(void *unused) {
    (void)unused;
    puts("second: needs a to be 1");
    mutex_lock(mutex);
    while (a == 0) {
        printf("second: finds a = %d and waits\n", a);
        mutex_unlock(mutex);
        semaphore_down(changed);
        mutex_lock(mutex);
    }
    printf("second: finds a = %d and goes on\n", a);
    mutex_unlock(mutex);
}

int main(void) {
    mutex = mutex_blocking_create();
    changed = semaphore_create(0);
    int first_tid = thread_create(first, NULL);
    int second_tid = thread_create(second, NULL);
    waittid(first_tid);
    waittid(second_tid);
    puts("condsync_sem passed!");
    return 0;
}
