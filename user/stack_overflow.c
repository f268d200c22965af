/* Recurses until the 8 KiB stack runs into the guard page below it. The kernel ends the process with SIGSEGV. */
#include <limits.h>
#include <stdio.h>

static void descend(int depth) {
    volatile char frame[48]; /* still needed after the call, so the recursion cannot become a loop */
    if (depth % 10 == 0) {
        printf("depth = %d\n", depth);
    }
    if (depth < INT_MAX) {
        descend(depth + 1);
    }
    frame[0] = 0;
    (void)frame;
}

int main(void) {
    puts("This recursion has no end.");
    descend(0);
    return 0;
}
