/* Gives up the processor five times. Run two at once to see them take turns. */
#include <stdio.h>
#include <user_lib.h>

int main(void) {
    printf("Hello, I am process %d.\n", getpid());
    for (int i = 0; i < 5; i++) {
        yield();
        printf("Back in process %d, iteration %d.\n", getpid(), i);
    }
    puts("yield pass.");
    return 0;
}
