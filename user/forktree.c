/* Grows a binary tree of processes, each printing its path from the root. No parent waits, so initproc must reap
   them all. */
#include <assert.h>
#include <stdio.h>
#include <user_lib.h>

enum { DEPTH = 4 };

static char path[DEPTH + 1];

static void grow(int depth) {
    printf("process %d: %s\n", getpid(), path);
    for (char branch = '0'; depth < DEPTH && branch <= '1'; branch++) {
        if (fork() == 0) {
            path[depth] = branch;
            grow(depth + 1);
            exit(0);
        }
    }
}

int main(void) {
    /* Every process inherits the pipe's write end, so the root reads the end of the file when the last has gone. */
    int alive[2];
    int result = pipe(alive);
    assert(result == 0);

    grow(0);
    close(alive[1]);
    read(alive[0], &(char){0}, 1);
    return 0;
}
