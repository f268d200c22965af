/* One fork and one wait. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { CHILD_CODE = 100 };

int main(void) {
    pid_t reaped = wait(NULL);
    assert(reaped == -1);
    puts("sys_wait without child process test passed!");

    printf("parent start, pid = %d!\n", getpid());
    pid_t child = fork();
    assert(child >= 0);
    if (child == 0) {
        puts("hello child process!");
        return CHILD_CODE;
    }
    puts("ready waiting on parent process!");
    int exit_code;
    reaped = wait(&exit_code);
    assert(reaped == child && exit_code == CHILD_CODE);
    printf("child process pid = %d, exit code = %d\n", child, exit_code);
    return 0;
}
