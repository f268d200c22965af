/* Runs pipe_large_test several times, through fork and exec. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

int main(void) {
    for (int i = 0; i < 5; i++) {
        if (fork() == 0) {
            exec("pipe_large_test", (char *[]){"pipe_large_test", NULL});
            fputs("run_pipe_test: cannot run pipe_large_test\n", stderr);
            return 1;
        }
        int exit_code = -1;
        wait(&exit_code);
        assert(exit_code == 0);
        printf("round %d passed\n", i);
    }
    return 0;
}
