/* A child sleeps five times while its parent waits and watches the clock. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { NAPS = 5, NAP_MILLISECONDS = 100 };

int main(void) {
    long start = get_time();
    if (fork() == 0) {
        for (int nap = 1; nap <= NAPS; nap++) {
            sleep(NAP_MILLISECONDS);
            printf("nap %d, of %d ms\n", nap, NAP_MILLISECONDS);
        }
        return 0;
    }
    int exit_code = -1;
    wait(&exit_code);
    long duration = get_time() - start;
    assert(exit_code == 0 && duration >= NAPS * NAP_MILLISECONDS);
    printf("the naps took %ld ms\n", duration);
    puts("sleep passed!");
    return 0;
}
