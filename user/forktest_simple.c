/* One fork and one wait. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { CHILD_CODE = 100 };

int main(void) {
    pid_t reaped = wait(NULL);
    assert(reaped == -1);
    puts("parent: a wait with no child fails, as it should");

    printf("parent: is process %d\n", getpid());
    pid_t child = fork();
    assert(child >= 0);
    if (child == 0) {
        puts("child: runs");
        return CHILD_CODE;
    }
    puts("parent: waits");
    int exit_code;
    reaped = wait(&exit_code);
    assert(reaped == child && exit_code == CHILD_CODE);
    printf("parent: process %d exited with code %d\n", child, exit_code);
    return 0;
}
