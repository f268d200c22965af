/* The smallest program: one write, then exit. */
#include <stdio.h>

int main(void) {
    puts("Hello world, from user mode!");
    return 0;
}
