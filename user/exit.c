/* A child's exit code reaches its parent with all 32 bits, and only once. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { CHILD_CODE = -0x10384 };

int main(void) {
    puts("I am the parent. Forking the child...");
    pid_t child = fork();
    assert(child >= 0);
    if (child == 0) {
        puts("I am the child.");
        for (int i = 0; i < 7; i++) {
            yield();
        }
        exit(CHILD_CODE);
    }
    printf("I am parent, fork a child pid %d\n", child);
    puts("I am the parent, waiting now..");

    int exit_code;
    pid_t reaped = waitpid(child, &exit_code);
    assert(reaped == child && exit_code == CHILD_CODE);
    reaped = waitpid(child, &exit_code);
    assert(reaped == -1);
    printf("waitpid %d ok.\n", child);
    puts("exit pass.");
    return 0;
}
