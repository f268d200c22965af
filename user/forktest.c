/* Forks many children. wait returns each of them once, and then fails. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { CHILDREN = 30 };

int main(void) {
    for (int i = 0; i < CHILDREN; i++) {
        pid_t child = fork();
        assert(child >= 0);
        if (child == 0) {
            printf("child %d: runs\n", i);
            return 0;
        }
        printf("parent: made process %d\n", child);
    }
    int reaped = 0;
    for (int exit_code; wait(&exit_code) > 0; reaped++) {
        assert(exit_code == 0);
    }
    assert(reaped == CHILDREN);
    puts("forktest passed!");
    return 0;
}
