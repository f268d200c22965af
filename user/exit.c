/* A child's exit code reaches its parent with all 32 bits, and only once. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { CHILD_CODE = -0x10384 };

int main(void) {
    puts("parent: forks");
    pid_t child = fork();
    assert(child >= 0);
    if (child == 0) {
        puts("child: runs");
        for (int i = 0; i < 7; i++) {
            yield();
        }
        exit(CHILD_CODE);
    }
    printf("parent: the child is process %d\n", child);
    puts("parent: waits");

    int exit_code;
    pid_t reaped = waitpid(child, &exit_code);
    assert(reaped == child && exit_code == CHILD_CODE);
    reaped = waitpid(child, &exit_code);
    assert(reaped == -1);
    printf("parent: has the exit code of process %d\n", child);
    puts("exit passed!");
    return 0;
}
