/* Forks many children that sleep for different times, and so end in another order than they began. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { CHILDREN = 30 };

int main(void) {
    for (int i = 0; i < CHILDREN; i++) {
        int milliseconds = 100 + rand() % 200;
        if (fork() == 0) {
            printf("process %d: sleeps for %d ms\n", getpid(), milliseconds);
            sleep(milliseconds);
            printf("process %d: is awake\n", getpid());
            return 0;
        }
    }
    int reaped = 0;
    for (int exit_code; wait(&exit_code) > 0; reaped++) {
        assert(exit_code == 0);
    }
    assert(reaped == CHILDREN);
    puts("forktest2 passed!");
    return 0;
}
