/* Waiting for a condition with a condition variable, which lets go of the mutex and sleeps in one step.
   A signal only says that the condition may hold now, so the waiter tests it in a loop. */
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
    condvar_signal(changed);
    mutex_unlock(mutex);
}

static void second(void *unused) {
    (void)unused;
    puts("second: needs a to be 1");
    mutex_lock(mutex);
    while (a == 0) {
        printf("second: finds a = %d and waits\n", a);
        condvar_wait(changed, mutex);
    }
    printf("second: finds a = %d and goes on\n", a);
    mutex_unlock(mutex);
}

int main(void) {
    mutex = mutex_blocking_create();
    changed = condvar_create();
    int first_tid = thread_create(first, NULL);
    int second_tid = thread_create(second, NULL);
    waittid(first_tid);
    waittid(second_tid);
    puts("condsync_condvar passed!");
    return 0;
}
